/*
 * A receiver's filters turn the phase of each bit's waveform by an unknown angle. So the sync word
 * is sought with a complex matched filter, which does not mind; an equaliser then does the rest.
 */
#include "dsp/audio/demodulator.h"

#include <stdlib.h>
#include <string.h>

#include "dsp/audio/bit_length.h"
#include "dsp/audio/equaliser.h"
#include "dsp/fft.h"
#include "dsp/phasor.h"
#include "dsp/statistics.h"

#define WINDOW_S        0.64
#define LEAD_S          0.025
#define OVERLAP_S       0.03 /* a better fit this soon after the stretch belongs to the next one */
#define LEAST_SYNC_FIT  0.5  /* a steady tone of 400 Hz reaches 0.44 */
#define MOST_RATE_ERROR 13.0 /* bit/s */
#define HUM_HZ          130.0
#define TOP_HZ          1000.0
#define LOOK_BACK_BITS  1.3
#define LAST_BIT_LLR    10.0 /* at most: enough to believe, and not to blame the beacon */
#define RATE_METHOD_BPS 0.03 /* what filters and clipping add to the bit rate's uncertainty */

enum {
    SAMPLES = 4096 /* of a window, at about 16 a bit */
};

struct audio_demodulator {
    double input_rate_hz;
    double rate_hz;
    struct fft forward;
    struct fft inverse;
    float sound[SAMPLES];
    float complex bits[SAMPLES]; /* the matched filter's output, for a bit centred there */
};

struct alignment {
    double first_bit;
    double bit_length;
    bool self_test;
    double complex turn; /* of the sync word */
    double fit;          /* from 0 to 1 */
};

struct audio_demodulator *audio_demodulator_create(double rate_hz)
{
    struct audio_demodulator *demodulator = calloc(1, sizeof *demodulator);
    if (!demodulator)
        return NULL;
    size_t size = fft_fast_size((size_t)(WINDOW_S * rate_hz));
    demodulator->input_rate_hz = rate_hz;
    demodulator->rate_hz = rate_hz * SAMPLES / (double)size;
    if (!fft_init(&demodulator->forward, size, FFT_FORWARD) ||
        !fft_init(&demodulator->inverse, SAMPLES, FFT_INVERSE)) {
        audio_demodulator_destroy(demodulator);
        return NULL;
    }
    return demodulator;
}

void audio_demodulator_destroy(struct audio_demodulator *demodulator)
{
    if (!demodulator)
        return;
    fft_release(&demodulator->forward);
    fft_release(&demodulator->inverse);
    free(demodulator);
}

static double band_gain(double hz)
{
    return 1 / ((1 + pow(HUM_HZ / hz, 6)) * (1 + pow(hz / TOP_HZ, 10)));
}

/* The main lobe of a biphase-L bit's spectrum. */
static double bit_gain(double hz)
{
    double x = M_PI * hz / (2 * GEN1_BIT_RATE_BPS);
    return x < M_PI ? band_gain(hz) * sin(x) * sin(x) / x : 0;
}

/* Leaves the positive frequencies, so filtered, in `inverse.out`. */
static void filter(struct audio_demodulator *demodulator, double (*gain)(double hz))
{
    for (int k = 1; k < SAMPLES / 4; k++)
        demodulator->inverse.in[k] =
            demodulator->forward.out[k] * (float)gain(k * demodulator->rate_hz / SAMPLES);
    fft_transform(&demodulator->inverse);
}

static double complex bit_at(const struct audio_demodulator *demodulator,
                             const struct alignment *alignment, int k)
{
    double place = alignment->first_bit + (k + 0.5) * alignment->bit_length;
    if (place >= SAMPLES - 1)
        return 0;
    int n = (int)place;
    return demodulator->bits[n] + (place - n) * (demodulator->bits[n + 1] - demodulator->bits[n]);
}

static void try_sync(const struct audio_demodulator *demodulator, struct alignment tried,
                     struct alignment *best)
{
    double complex sums[2] = {0, 0};
    double energy = 1e-30;
    for (int k = 0; k < GEN1_SYNC_BITS; k++) {
        double complex bit = bit_at(demodulator, &tried, k);
        sums[0] += gen1_sync_sign(false, k) * bit;
        sums[1] += gen1_sync_sign(true, k) * bit;
        energy += power_of(bit);
    }
    tried.self_test = power_of(sums[1]) > power_of(sums[0]);
    tried.turn = sums[tried.self_test];
    tried.fit = power_of(tried.turn) / (GEN1_SYNC_BITS * energy);
    if (tried.fit > best->fit)
        *best = tried;
}

static struct alignment find_sync(const struct audio_demodulator *demodulator, int first, int end)
{
    struct alignment best = {0};
    for (int step = -3; step <= 3; step++) {
        double bit_length =
            demodulator->rate_hz / (GEN1_BIT_RATE_BPS + step * MOST_RATE_ERROR / 3.5);
        for (int n = first; n < end; n += 2)
            try_sync(demodulator, (struct alignment){.first_bit = n, .bit_length = bit_length},
                     &best);
    }
    return best;
}

/* Stretches the bits about the middle of the sync word. */
static struct alignment at_rate(const struct audio_demodulator *demodulator,
                                struct alignment alignment, double bit_rate_bps)
{
    double bit_length = demodulator->rate_hz / bit_rate_bps;
    alignment.first_bit += GEN1_SYNC_BITS / 2.0 * (alignment.bit_length - bit_length);
    alignment.bit_length = bit_length;
    return alignment;
}

/* Squaring takes the data out, and only at the right rate do the squares line up. */
static struct alignment find_rate(const struct audio_demodulator *demodulator,
                                  struct alignment sync)
{
    struct alignment best = sync;
    double most = 0;
    for (int step = -100; step <= 100; step++) {
        struct alignment tried =
            at_rate(demodulator, sync, GEN1_BIT_RATE_BPS + step * MOST_RATE_ERROR / 100);
        double complex sum = 0;
        for (int k = 0; k < GEN1_SHORT_BITS; k++) {
            double complex bit = bit_at(demodulator, &tried, k);
            sum += bit * bit / (cabs(bit) + 1e-30);
        }
        if (power_of(sum) > most) {
            most = power_of(sum);
            best = tried;
        }
    }
    return best;
}

/* Moves to the rate that the known bits give. Returns that rate's uncertainty. */
static double refine_rate(const struct audio_demodulator *demodulator, struct alignment *alignment,
                          const double *signs)
{
    struct estimate length =
        audio_bit_length((struct sound){demodulator->sound, SAMPLES}, alignment->first_bit,
                         alignment->bit_length, signs, GEN1_SHORT_BITS);
    double bit_rate_bps = demodulator->rate_hz / length.value;
    if (!(fabs(bit_rate_bps - GEN1_BIT_RATE_BPS) < 2 * MOST_RATE_ERROR))
        return NAN;
    *alignment = at_rate(demodulator, *alignment, bit_rate_bps);
    return hypot(RATE_METHOD_BPS, SIGMAS_IN_95 * bit_rate_bps * length.sigma / length.value);
}

/* Whether the outputs past bit 112 are more like bits than like noise or silence. */
static bool has_long_tail(const double *outputs, double level, double variance)
{
    const int count = GEN1_LONG_BITS - GEN1_SHORT_BITS;
    double power = 1e-9;
    double as_bits = 0;
    variance += 0.01 * level * level;
    for (int k = GEN1_SHORT_BITS; k < GEN1_LONG_BITS; k++) {
        power += outputs[k] * outputs[k] / count;
        as_bits += fmax(-6, -pow(fabs(outputs[k]) - level, 2) / (2 * variance)) - M_LN2;
    }
    return as_bits - count / 2.0 * log(variance) > -count / 2.0 * (1 + log(power)) - count / 4.0;
}

static void soften(const double *outputs, int received, struct gen1_soft *soft)
{
    double level = 1;
    double variance = 0.3;
    for (int round = 0; round < 8; round++) {
        struct mean aligned = {0}, power = {0};
        for (int k = 0; k < GEN1_SHORT_BITS; k++) {
            mean_add(&aligned, outputs[k] * tanh(level * outputs[k] / variance), 1);
            mean_add(&power, outputs[k] * outputs[k], 1);
        }
        level = mean_value(&aligned);
        variance = mean_value(&power) - level * level + 1e-3;
    }
    soft->end_missed = received < GEN1_LONG_BITS;
    soft->bit_count = soft->end_missed || has_long_tail(outputs, level, variance) ? GEN1_LONG_BITS
                                                                                  : GEN1_SHORT_BITS;
    double worst = variance;
    for (int k = 0; k < soft->bit_count && k < received; k++) {
        /* FM noise comes in clicks: an output far from either level says little. */
        double misfit = pow(fabs(outputs[k]) - level, 2) / 4;
        soft->llr[k] =
            (float)(2 * level * clamp(outputs[k], -level, level) / fmax(variance, misfit));
        if (k < soft->bit_count - 1) /* the last bit runs into the receiver's hiss */
            worst = fmax(worst, 2 * misfit);
    }
    /* Where there was one click, another may have turned a bit cleanly: none is then sure. */
    soft->strength = 2 * level * level / worst;
}

static void read_bits(const struct audio_demodulator *demodulator, struct alignment *alignment,
                      double received_samples, struct audio_burst *burst)
{
    double outputs[GEN1_LONG_BITS];
    double signs[GEN1_LONG_BITS];
    for (int k = 0; k < GEN1_LONG_BITS; k++)
        outputs[k] = creal(bit_at(demodulator, alignment, k) * conj(alignment->turn));
    for (int round = 0; round < 4; round++) {
        for (int k = 0; k < GEN1_LONG_BITS; k++)
            signs[k] = k < GEN1_SYNC_BITS ? gen1_sync_sign(alignment->self_test, k)
                                          : copysign(1, outputs[k]);
        if (round >= 2)
            burst->bit_rate_uncertainty_bps = refine_rate(demodulator, alignment, signs);
        equalise((struct sound){demodulator->sound, SAMPLES}, alignment->first_bit,
                 alignment->bit_length, signs, GEN1_SHORT_BITS, outputs);
    }
    double received = (received_samples - alignment->first_bit) / alignment->bit_length + 0.5;
    soften(outputs, (int)fmin(received, GEN1_LONG_BITS), &burst->soft);

    /* The hiss returns with the last bit's end, so that bit is read from what came before it. */
    int last = burst->soft.bit_count - 1;
    equalise((struct sound){demodulator->sound, SAMPLES},
             alignment->first_bit - LOOK_BACK_BITS * alignment->bit_length, alignment->bit_length,
             signs, GEN1_SHORT_BITS, outputs);
    if (burst->soft.llr[last] != 0)
        burst->soft.llr[last] = (float)(LAST_BIT_LLR * clamp(outputs[last], -1, 1));
    burst->soft.self_test = alignment->self_test;
    burst->bit_rate_bps = demodulator->rate_hz / alignment->bit_length;
}

bool audio_demodulate(struct audio_demodulator *demodulator, const struct history *history,
                      double from_s, struct audio_burst *burst)
{
    int64_t first = (int64_t)floor((from_s - LEAD_S) * demodulator->input_rate_hz);
    history_read(history, first, demodulator->forward.size, demodulator->forward.in);
    fft_transform(&demodulator->forward);
    filter(demodulator, bit_gain);
    memcpy(demodulator->bits, demodulator->inverse.out, sizeof demodulator->bits);

    double rate_hz = demodulator->rate_hz;
    struct alignment alignment = find_sync(demodulator, (int)(LEAD_S * rate_hz / 2),
                                           (int)((LEAD_S + AUDIO_STRETCH_S + OVERLAP_S) * rate_hz));
    if (alignment.fit < LEAST_SYNC_FIT ||
        alignment.first_bit > (LEAD_S + AUDIO_STRETCH_S) * rate_hz)
        return false;
    filter(demodulator, band_gain);
    for (int n = 0; n < SAMPLES; n++)
        demodulator->sound[n] = crealf(demodulator->inverse.out[n]);

    *burst = (struct audio_burst){0};
    alignment = find_rate(demodulator, alignment);
    double to_samples = rate_hz / demodulator->input_rate_hz;
    read_bits(demodulator, &alignment, (double)(history_end(history) - first) * to_samples, burst);
    burst->first_bit_s = (double)first / demodulator->input_rate_hz + alignment.first_bit / rate_hz;
    return true;
}
