/* First the bit clock, from wherever there seem to be bits; then which of its ticks is bit 1. */
#include "dsp/gen1/timing.h"

#include "dsp/gen1/soft.h"
#include "dsp/phasor.h"
#include "dsp/statistics.h"
#include "dsp/vector.h"

#define EARLIEST_S 0.04 /* of the first bit, after the acquisition's start */

#define RATE_STEP_BPS      0.5
#define RATE_STEPS         26   /* each side: a little beyond 388 and 412 bit/s */
#define CLEAR_RATE_STEPS   82   /* in a clear burst, beyond 360 and 440 bit/s */
#define CLEAR_BIT_COST     10.0 /* from about 35 dB-Hz, where noise cannot pass for a rate */
#define RATE_TOLERANCE_BPS 4.5
#define BAD_RATE_LOG_PRIOR (-3.0)
#define BAD_SYNC_BIT_PRIOR 1e-4
#define MISFIT             0.1  /* of the model to a strong signal, as a share of its amplitude */
#define LEAST_DATA         0.45 /* of the carrier's amplitude: a deviation of about 0.5 rad */

enum {
    SHIFTS = 116, /* bits from the earliest first bit to the latest */
    TICKS = SHIFTS + GEN1_LONG_BITS,
    PHASES = 24, /* samples: more than the longest bit */
    SYNCS = 4,   /* normal or self-test, and either sense */
    NOISE_PLACES = 512,
};

/* A bit clock: one of its ticks, at or just after the earliest place for bit 1, and its period. */
struct clock {
    double tick;
    double bit_length;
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

/* Half the llr of a bit at `place`. It is limited, so that no impulse can outvote the burst. */
static double half_llr(const struct narrowband *narrowband, const struct levels *levels,
                       double place, double length)
{
    double limit = 1.5 * levels->data + 3 * sqrt(levels->variance);
    double seen = cimag(narrowband_bit(narrowband, place, length));
    return levels->data * clamp(seen, -limit, limit) / levels->variance;
}

/* What it costs in log-likelihood to claim that a bit is there. */
static double bit_cost(const struct levels *levels)
{
    return levels->data * levels->data / (2 * levels->variance);
}

/* How well a sync bit fits, given half its llr for the value that it should have. */
static double sync_fit(double x)
{
    return fmax(x, log(BAD_SYNC_BIT_PRIOR) - x);
}

/* For a clock of each phase, the greatest sum of `fits` over a run of its ticks. */
VECTORISED static void best_runs(const float *restrict fits, double length, float *restrict best)
{
    float run[PHASES] = {0};
    for (int k = 0; k < TICKS; k++) {
        const float *tick = fits + (int)(k * length + 0.5);
        for (int phase = 0; phase < PHASES; phase++) {
            float sum = run[phase] + tick[phase];
            run[phase] = sum > 0 ? sum : 0;
            best[phase] = sum > best[phase] ? sum : best[phase];
        }
    }
}

static struct clock find_clock(const struct narrowband *narrowband, const struct levels *levels,
                               int earliest)
{
    float fits[(TICKS + 1) * PHASES] = {0};
    double nominal = nominal_length(narrowband);
    for (int n = 0; n < (TICKS + 1) * PHASES; n++)
        if (narrowband_has(narrowband, earliest + n, nominal))
            fits[n] = (float)(log_cosh(half_llr(narrowband, levels, earliest + n, nominal)) -
                              bit_cost(levels));
    struct clock clock = {earliest, nominal};
    double best = -INFINITY;
    int steps = bit_cost(levels) >= CLEAR_BIT_COST ? CLEAR_RATE_STEPS : RATE_STEPS;
    for (int step = -steps; step <= steps; step++) {
        double error_bps = step * RATE_STEP_BPS;
        double length = narrowband->channel.rate_hz / (GEN1_BIT_RATE_BPS + error_bps);
        if (length > PHASES)
            continue;
        double log_prior = fabs(error_bps) > RATE_TOLERANCE_BPS ? BAD_RATE_LOG_PRIOR : 0;
        float scores[PHASES] = {0};
        best_runs(fits, length, scores);
        for (int phase = 0; phase < PHASES; phase++) {
            if (scores[phase] + log_prior > best) {
                best = scores[phase] + log_prior;
                clock = (struct clock){earliest + phase, length};
            }
        }
    }
    return clock;
}

/* Log-likelihoods of the slots that start at a clock's ticks. */
struct ticks {
    double one[TICKS]; /* of a sync bit of each value */
    double zero[TICKS];
    double data_before[TICKS + 1];    /* of data, summed over the ticks before each */
    double carrier_before[TICKS + 1]; /* of the full carrier against the residual one, likewise */
};

static void read_ticks(const struct narrowband *narrowband, const struct levels *levels,
                       struct clock clock, struct ticks *ticks)
{
    *ticks = (struct ticks){0};
    double drop = (levels->carrier - levels->residual) / levels->variance;
    for (int k = 0; k < TICKS; k++) {
        double place = clock.tick + k * clock.bit_length;
        ticks->data_before[k + 1] = ticks->data_before[k];
        ticks->carrier_before[k + 1] = ticks->carrier_before[k];
        if (!narrowband_has(narrowband, place, clock.bit_length))
            continue;
        double x = half_llr(narrowband, levels, place, clock.bit_length);
        ticks->one[k] = sync_fit(x) - bit_cost(levels);
        ticks->zero[k] = sync_fit(-x) - bit_cost(levels);
        ticks->data_before[k + 1] += log_cosh(x) - bit_cost(levels);
        double plain = creal(narrowband_mean(narrowband, place, clock.bit_length));
        ticks->carrier_before[k + 1] += drop * (plain - (levels->carrier + levels->residual) / 2);
    }
}

static double evidence_for(const struct ticks *ticks, int shift, bool self_test, bool inverted)
{
    const double *before = ticks->data_before + shift;
    double sum = before[GEN1_SHORT_BITS] - before[GEN1_SYNC_BITS] +
                 fmax(0, before[GEN1_LONG_BITS] - before[GEN1_SHORT_BITS]);
    for (int k = 0; k < GEN1_SYNC_BITS; k++)
        sum +=
            ((gen1_sync_sign(self_test, k) > 0) != inverted ? ticks->one : ticks->zero)[shift + k];
    return sum;
}

/* Finds the tick that is bit 1, and the sync word. */
static struct timing align(const struct narrowband *narrowband, const struct levels *levels,
                           struct clock clock)
{
    struct ticks ticks;
    read_ticks(narrowband, levels, clock, &ticks);
    struct timing timing = {.bit_length = clock.bit_length};
    double best = -INFINITY;
    double rival = -INFINITY;
    for (int shift = 0; shift < SHIFTS; shift++) {
        for (int sync = 0; sync < SYNCS; sync++) {
            double evidence = evidence_for(&ticks, shift, sync & 1, sync & 2);
            double score = evidence + ticks.carrier_before[shift];
            rival = fmax(rival, fmin(best, score));
            if (score > best) {
                best = score;
                timing.first_bit = clock.tick + shift * clock.bit_length;
                timing.self_test = sync & 1;
                timing.inverted = sync & 2;
                timing.evidence = evidence;
            }
        }
    }
    timing.doubt = 1 / (1 + exp(fmin(best - rival, 50)));
    return timing;
}

struct timing timing_search(const struct narrowband *narrowband, const struct acquisition *found,
                            const struct levels *levels)
{
    const struct channel *channel = &narrowband->channel;
    /* The stream may have begun inside the bit sync. */
    int earliest = (int)fmax(found->start + EARLIEST_S * channel->rate_hz,
                             channel->first - GEN1_BIT_SYNC_BITS * nominal_length(narrowband));
    struct clock clock = find_clock(narrowband, levels, earliest);
    struct timing best = {.evidence = -INFINITY};
    /* A clock that is half a bit off fits every run of equal bits as well as the true one. */
    for (int half = 0; half < 2; half++) {
        clock.tick += half * clock.bit_length / 2;
        struct timing timing = align(narrowband, levels, clock);
        timing_refine(narrowband, levels, GEN1_LONG_BITS, &timing);
        double tick = earliest + fmod(timing.first_bit - earliest, timing.bit_length);
        timing = align(narrowband, levels, (struct clock){tick, timing.bit_length});
        if (timing.evidence > best.evidence)
            best = timing;
    }
    return best;
}

static double likelihood(const struct narrowband *narrowband, const struct levels *levels,
                         int bit_count, const struct timing *timing)
{
    double sum = 0;
    for (int k = 0; k < bit_count; k++) {
        double place = timing->first_bit + k * timing->bit_length;
        double x = half_llr(narrowband, levels, place, timing->bit_length);
        sum += k >= GEN1_SYNC_BITS
                   ? log_cosh(x)
                   : sync_fit((timing->inverted ? -x : x) * gen1_sync_sign(timing->self_test, k));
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
