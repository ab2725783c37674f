/*
 * A piece of the preamble is correlated with the samples at every delay at once, by Fourier
 * transform, for one frequency after another. The best peak must then hold for the whole preamble.
 */
#include "dsp/gen2/acquire.h"

#include <stdlib.h>
#include <string.h>

#include "dsp/fft.h"
#include "dsp/phasor.h"
#include "dsp/vector.h"

/* Ratios of signal to noise. */
#define WORTH_CHECKING 12.0
#define CONFIRMED      45.0 /* 25 dB-Hz over the preamble; noise stays under 25 */

#define FINE_STEP_HZ 1.5

enum {
    PIECE_FIRST = 2 * 3840, /* samples: late, so that a slow rise or a missed start does no harm */
    STEP_BINS = 2,          /* from one frequency to the next */
    FORMS = 4,              /* normal or self-test, and the sign of Q */
    PREAMBLE = 2 * GEN2_PREAMBLE_CHIPS,
    BLOCK = 64, /* samples that are summed before the fine search for the frequency */
    BLOCKS = PREAMBLE / BLOCK,
};

static const struct {
    size_t size; /* of the transform; three eighths of it are the piece */
    double reach_hz;
} efforts[GEN2_EFFORTS] = {
    [GEN2_EFFORT_WIDE] = {512, 20e3},
    [GEN2_EFFORT_QUICK] = {2048, 5.5e3},
    [GEN2_EFFORT_DEEP] = {8192, 5.2e3},
};

struct correlator {
    struct fft forward;
    struct fft inverse;
    float complex *pieces; /* the conjugate spectrum of each form */
};

struct gen2_acquirer {
    struct correlator correlators[GEN2_EFFORTS];
    float complex preambles[FORMS][PREAMBLE]; /* conjugate */
};

struct peak {
    float power;
    int form;
    int start;
    double frequency_hz;
};

static bool is_self_test(int form)
{
    return form / 2;
}

static bool is_inverted(int form)
{
    return form % 2;
}

static size_t piece_length(const struct correlator *correlator)
{
    return correlator->forward.size / 8 * 3;
}

static int starts_at_once(const struct correlator *correlator)
{
    return (int)(correlator->forward.size - piece_length(correlator));
}

static bool prepare(const struct gen2_acquirer *acquirer, struct correlator *correlator,
                    size_t size)
{
    const struct fft *fft = &correlator->forward;
    correlator->pieces = malloc(FORMS * size * sizeof *correlator->pieces);
    if (!correlator->pieces || !fft_init(&correlator->forward, size, FFT_FORWARD) ||
        !fft_init(&correlator->inverse, size, FFT_INVERSE))
        return false;
    for (int form = 0; form < FORMS; form++) {
        for (size_t n = 0; n < piece_length(correlator); n++)
            fft->in[n] = conjf(acquirer->preambles[form][PIECE_FIRST + n]);
        fft_transform(fft);
        for (size_t k = 0; k < size; k++)
            correlator->pieces[form * size + k] = conjf(fft->out[k]) / (float)size;
    }
    return true;
}

struct gen2_acquirer *gen2_acquirer_create(void)
{
    struct gen2_acquirer *acquirer = calloc(1, sizeof *acquirer);
    if (!acquirer)
        return NULL;
    struct gen2_chips chips;
    for (int form = 0; form < FORMS; form++) {
        if (!is_inverted(form))
            gen2_spread(&chips, is_self_test(form), NULL);
        for (int k = 0; k < GEN2_PREAMBLE_CHIPS; k++)
            for (int arm = 0; arm < GEN2_ARMS; arm++)
                acquirer->preambles[form][2 * k + arm] =
                    (float)chips.levels[arm][k] * gen2_arm_turn(is_inverted(form), arm);
    }
    for (int effort = 0; effort < GEN2_EFFORTS; effort++) {
        if (!prepare(acquirer, &acquirer->correlators[effort], efforts[effort].size)) {
            gen2_acquirer_destroy(acquirer);
            return NULL;
        }
    }
    return acquirer;
}

void gen2_acquirer_destroy(struct gen2_acquirer *acquirer)
{
    for (int effort = 0; acquirer && effort < GEN2_EFFORTS; effort++) {
        fft_release(&acquirer->correlators[effort].forward);
        fft_release(&acquirer->correlators[effort].inverse);
        free(acquirer->correlators[effort].pieces);
    }
    free(acquirer);
}

VECTORISED static void multiply(float complex *restrict out, const float complex *restrict a,
                                const float complex *restrict b, size_t count)
{
    for (size_t i = 0; i < count; i++)
        out[i] = a[i] * b[i];
}

VECTORISED static int count_above(const float *restrict parts, size_t count, float power)
{
    int above = 0;
    for (size_t i = 0; i < count; i++)
        above += parts[2 * i] * parts[2 * i] + parts[2 * i + 1] * parts[2 * i + 1] > power;
    return above;
}

/* Correlates one form at one frequency with the spectrum in `forward.out`. */
static void correlate(const struct correlator *correlator, int form, long bin, struct peak *best)
{
    const struct fft *inverse = &correlator->inverse;
    size_t size = inverse->size, shift = fft_index(inverse, bin);
    const float complex *piece = correlator->pieces + form * size;
    multiply(inverse->in, correlator->forward.out + shift, piece, size - shift);
    multiply(inverse->in + size - shift, correlator->forward.out, piece + size - shift, shift);
    fft_transform(inverse);
    int starts = starts_at_once(correlator);
    if (count_above((const float *)inverse->out, (size_t)starts, best->power) == 0)
        return;
    for (int start = 0; start < starts; start++) {
        float power = (float)power_of(inverse->out[start]);
        if (power > best->power)
            *best =
                (struct peak){power, form, start, (double)bin * GEN2_SAMPLE_RATE_HZ / (double)size};
    }
}

static double energy_of(const float complex *samples, size_t count)
{
    double energy = 0;
    for (size_t n = 0; n < count; n++)
        energy += power_of(samples[n]);
    return energy;
}

/* The start is negative if nothing is worth checking. */
static struct peak find_peak(const struct correlator *correlator, const float complex *samples,
                             double reach_hz)
{
    const struct fft *forward = &correlator->forward;
    double size = (double)forward->size;
    memcpy(forward->in, samples + PIECE_FIRST, forward->size * sizeof *forward->in);
    fft_transform(forward);
    double noise = energy_of(forward->in, forward->size) / size * (double)piece_length(correlator);
    struct peak best = {.power = (float)(WORTH_CHECKING * noise), .start = -1};
    long steps = lround(reach_hz / GEN2_SAMPLE_RATE_HZ * size / STEP_BINS);
    for (int form = 0; form < FORMS && noise > 0; form++)
        for (long step = -steps; step <= steps; step++)
            correlate(correlator, form, step * STEP_BINS, &best);
    return best;
}

/* Correlates the whole preamble within `reach_hz` of the peak, and refines power and frequency. */
static bool confirm(const float complex *preamble, const float complex *samples, double reach_hz,
                    struct peak *peak)
{
    double complex blocks[BLOCKS] = {0};
    double complex turn = 1, step = phasor(-TWO_PI * peak->frequency_hz / GEN2_SAMPLE_RATE_HZ);
    for (int n = 0; n < PREAMBLE; n++) {
        blocks[n / BLOCK] += samples[n] * preamble[n] * turn;
        turn *= step;
    }
    double most = 0, coarse_hz = peak->frequency_hz;
    long steps = lround(reach_hz / FINE_STEP_HZ);
    for (long i = -steps; i <= steps; i++) {
        double complex sum = 0;
        step = phasor(TWO_PI * (double)i * FINE_STEP_HZ * BLOCK / GEN2_SAMPLE_RATE_HZ);
        for (int block = 0; block < BLOCKS; block++)
            sum = sum * step + blocks[block];
        if (power_of(sum) > most) {
            most = power_of(sum);
            peak->frequency_hz = coarse_hz + (double)i * FINE_STEP_HZ;
        }
    }
    peak->power = (float)most;
    return most > CONFIRMED * energy_of(samples, PREAMBLE);
}

bool gen2_acquire(struct gen2_acquirer *acquirer, const float complex *samples, int starts,
                  enum gen2_effort effort, struct gen2_lock *lock)
{
    const struct correlator *correlator = &acquirer->correlators[effort];
    double step_hz = STEP_BINS * GEN2_SAMPLE_RATE_HZ / (double)efforts[effort].size;
    for (int first = 0; first < starts; first += starts_at_once(correlator)) {
        struct peak peak = find_peak(correlator, samples + first, efforts[effort].reach_hz);
        if (peak.start < 0 || !confirm(acquirer->preambles[peak.form], samples + first + peak.start,
                                       1.5 * step_hz, &peak))
            continue;
        *lock = (struct gen2_lock){
            .self_test = is_self_test(peak.form),
            .inverted = is_inverted(peak.form),
            .start_s = (first + peak.start - 1) / GEN2_SAMPLE_RATE_HZ,
            .carrier = {peak.frequency_hz, 0},
            .preamble_power = peak.power,
        };
        return true;
    }
    return false;
}
