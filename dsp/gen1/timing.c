#include "dsp/gen1/timing.h"

#include <string.h>

#include "dsp/gen1/soft.h"
#include "dsp/phasor.h"
#include "dsp/statistics.h"
#include "dsp/vector.h"

/* Where the first bit is sought, from the acquisition's start. */
#define EARLIEST_S 0.04
#define LATEST_S   0.33

#define RATE_STEP_BPS      0.6
#define RATE_STEPS         22 /* each side: a little beyond 388 and 412 bit/s */
#define RATE_TOLERANCE_BPS 4.5
#define BAD_RATE_LOG_PRIOR (-3.0f)
#define BAD_SYNC_BIT_PRIOR 1e-4
#define MISFIT             0.1  /* of the model to a strong signal, as a share of its amplitude */
#define LEAST_DATA         0.45 /* of the carrier's amplitude: a deviation of about 0.5 rad */
#define SAME_ALIGNMENT     0.4  /* of a bit */

enum {
    LEAD = CHANNEL_SAMPLES / 4, /* zeros before sample 0 in the scratch's fits */
    SYNCS = 4,                  /* normal or self-test, and either sense */
    BATCH = 256,
    NOISE_PLACES = 512,
};

static double nominal_length(const struct narrowband *narrowband)
{
    return narrowband->channel.rate_hz / GEN1_BIT_RATE_BPS;
}

struct levels timing_rough_levels(const struct narrowband *narrowband,
                                  const struct acquisition *found)
{
    /* The real part holds only noise. The median of its square is 0.455 of the mean. */
    double length = nominal_length(narrowband);
    double data_start = found->start + GEN1_CARRIER_S * narrowband->channel.rate_hz;
    double noise[NOISE_PLACES];
    int noise_count = 0;
    double data_power = 0;
    int data_count = 0;
    for (int i = 0; i < NOISE_PLACES; i++) {
        double place = data_start + (i - 160) * 0.31 * length;
        if (!narrowband_has(narrowband, place, length))
            continue;
        double complex bit = narrowband_bit(narrowband, place, length);
        noise[noise_count++] = creal(bit) * creal(bit);
        if (place >= data_start) {
            data_power += cimag(bit) * cimag(bit);
            data_count++;
        }
    }
    double variance = noise_count > 0 ? median(noise, noise_count) / 0.455 : 0;
    /* At a random timing the matched filter passes a third of the data's power. */
    double data = sqrt(fmax(0, 3 * (data_power / fmax(1, data_count) - variance)));
    data = fmax(data, LEAST_DATA * found->amplitude);
    return (struct levels){found->amplitude, GEN1_RESIDUAL_CARRIER * found->amplitude, data,
                           variance + pow(MISFIT * data, 2)};
}

/* The log-likelihood of each kind of bit at each sample, against no modulation. */
static void fit_bits(const struct narrowband *narrowband, const struct levels *levels, int first,
                     struct timing_scratch *scratch)
{
    memset(scratch->one, 0, sizeof scratch->one);
    memset(scratch->zero, 0, sizeof scratch->zero);
    memset(scratch->either, 0, sizeof scratch->either);
    double length = nominal_length(narrowband);
    double cost = levels->data * levels->data / (2 * levels->variance);
    for (int n = first; n < CHANNEL_SAMPLES; n++) {
        if (!narrowband_has(narrowband, n, length))
            continue;
        /* An impulse must not outvote the rest of the burst. */
        double seen = cimag(narrowband_bit(narrowband, n, length));
        double limit = 1.5 * levels->data + 3 * sqrt(levels->variance);
        double x = levels->data * fmax(-limit, fmin(limit, seen)) / levels->variance;
        scratch->one[LEAD + n] = (float)(fmax(x, log(BAD_SYNC_BIT_PRIOR) - x) - cost);
        scratch->zero[LEAD + n] = (float)(fmax(-x, log(BAD_SYNC_BIT_PRIOR) + x) - cost);
        scratch->either[LEAD + n] = (float)(log_cosh(x) - cost);
    }
}

/* The log-likelihood that the carrier drops to its residual at each of `count` samples. */
static void fit_lead_in(const struct narrowband *narrowband, const struct levels *levels, int first,
                        int count, float *lead_in)
{
    double weight =
        (levels->carrier - levels->residual) / (levels->variance * nominal_length(narrowband));
    double sum = 0;
    for (int i = 0; i < count; i++) {
        lead_in[i] = (float)sum;
        int n = first + i;
        if (n >= narrowband->channel.first && n < narrowband->channel.end)
            sum += weight * (crealf(narrowband->channel.samples[n]) -
                             (levels->carrier + levels->residual) / 2);
    }
}

VECTORISED static void add_batch(float *restrict sums, const float *restrict terms)
{
    for (int i = 0; i < BATCH; i++)
        sums[i] += terms[i];
}

/* Scores BATCH starts at one rate, and keeps the best for each start and sync. */
static void try_rate(struct timing_scratch *scratch, int first, int batch, double length,
                     float log_prior)
{
    int origin = LEAD + first + batch;
    float data[BATCH] = {0};
    float tail[BATCH] = {0}; /* a long message's */
    for (int k = GEN1_SYNC_BITS; k < GEN1_LONG_BITS; k++)
        add_batch(k < GEN1_SHORT_BITS ? data : tail,
                  scratch->either + origin + (int)(k * length + 0.5));
    for (int i = 0; i < BATCH; i++)
        data[i] += (tail[i] > 0 ? tail[i] : 0) + log_prior;

    for (int sync = 0; sync < SYNCS; sync++) {
        float sums[BATCH];
        memcpy(sums, data, sizeof sums);
        for (int k = 0; k < GEN1_SYNC_BITS; k++) {
            bool one = (gen1_sync_sign(sync & 1, k) > 0) == (sync < 2);
            add_batch(sums,
                      (one ? scratch->one : scratch->zero) + origin + (int)(k * length + 0.5));
        }
        for (int i = 0; i < BATCH; i++) {
            if (sums[i] > scratch->best[sync][batch + i]) {
                scratch->best[sync][batch + i] = sums[i];
                scratch->best_length[sync][batch + i] = (float)length;
            }
        }
    }
}

static struct timing choose(const struct timing_scratch *scratch, int first, int count)
{
    int start = 0;
    int sync = 0;
    double best = -INFINITY;
    for (int s = 0; s < SYNCS; s++) {
        for (int i = 0; i < count; i++) {
            if (scratch->best[s][i] + scratch->lead_in[i] > best) {
                best = scratch->best[s][i] + scratch->lead_in[i];
                start = i;
                sync = s;
            }
        }
    }
    double length = scratch->best_length[sync][start];
    double rival = -INFINITY;
    for (int s = 0; s < SYNCS; s++)
        for (int i = 0; i < count; i++)
            if (s != sync || fabs((double)i - start) > SAME_ALIGNMENT * length)
                rival = fmax(rival, scratch->best[s][i] + scratch->lead_in[i]);
    return (struct timing){
        .first_bit = first + start,
        .bit_length = length,
        .inverted = sync >= 2,
        .self_test = sync & 1,
        .evidence = scratch->best[sync][start],
        .doubt = 1 / (1 + exp(fmin(best - rival, 50))),
    };
}

struct timing timing_search(const struct narrowband *narrowband, const struct acquisition *found,
                            const struct levels *levels, struct timing_scratch *scratch)
{
    const struct channel *channel = &narrowband->channel;
    /* The stream may have begun inside the bit sync. */
    int first = (int)fmax(found->start + EARLIEST_S * channel->rate_hz,
                          channel->first - GEN1_BIT_SYNC_BITS * nominal_length(narrowband));
    int count = BATCH * (1 + (int)((LATEST_S - EARLIEST_S) * channel->rate_hz) / BATCH);
    fit_bits(narrowband, levels, first, scratch);
    fit_lead_in(narrowband, levels, first, count, scratch->lead_in);
    for (int sync = 0; sync < SYNCS; sync++)
        for (int i = 0; i < count; i++)
            scratch->best[sync][i] = -INFINITY;
    for (int batch = 0; batch < count; batch += BATCH) {
        for (int step = -RATE_STEPS; step <= RATE_STEPS; step++) {
            double error_bps = step * RATE_STEP_BPS;
            try_rate(scratch, first, batch, channel->rate_hz / (GEN1_BIT_RATE_BPS + error_bps),
                     fabs(error_bps) > RATE_TOLERANCE_BPS ? BAD_RATE_LOG_PRIOR : 0);
        }
    }
    return choose(scratch, first, count);
}

static double likelihood(const struct narrowband *narrowband, const struct levels *levels,
                         int bit_count, const struct timing *timing)
{
    double scale = (timing->inverted ? -1 : 1) * levels->data / levels->variance;
    double sum = 0;
    for (int k = 0; k < bit_count; k++) {
        double place = timing->first_bit + k * timing->bit_length;
        double x = scale * cimag(narrowband_bit(narrowband, place, timing->bit_length));
        if (k < GEN1_SYNC_BITS) {
            x *= gen1_sync_sign(timing->self_test, k);
            sum += fmax(x, log(BAD_SYNC_BIT_PRIOR) - x);
        } else {
            sum += log_cosh(x);
        }
    }
    return sum;
}

void timing_refine(const struct narrowband *narrowband, const struct levels *levels, int bit_count,
                   struct timing *timing)
{
    double best = likelihood(narrowband, levels, bit_count, timing);
    for (int halving = 0; halving < 5; halving++) {
        /* Shift all the bits, then stretch them about their middle. */
        for (int move = 0; move < 4; move++) {
            double step = ldexp(move & 1 ? -1 : 1, -halving);
            struct timing tried = *timing;
            tried.first_bit += move < 2 ? step : -1.5 * step;
            tried.bit_length += move < 2 ? 0 : 3 * step / bit_count;
            double score = likelihood(narrowband, levels, bit_count, &tried);
            if (score > best) {
                best = score;
                *timing = tried;
            }
        }
    }
}
