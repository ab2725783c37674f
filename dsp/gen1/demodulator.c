#include "dsp/gen1/demodulator.h"

#include <stdlib.h>

#include "dsp/gen1/slicer.h"
#include "dsp/phasor.h"

#define LEAST_EVIDENCE    22.0 /* noise reaches 15, and a burst of 26 dB-Hz has 55 */
#define LONGEST_CARRIER_S 0.32
#define EDGE_S            0.001 /* an end as close to the stream's may lie beyond it */
#define TAIL_EVIDENCE     20.0

/* What a carrier without modulation must be, to count as a burst. */
#define BARE_LEAST_S        0.09
#define BARE_LEAST_CN0_DBHZ 37.0
#define BARE_LEAST_PURITY   0.8
#define BARE_QUIET_S        0.02

struct gen1_demodulator {
    struct narrowband narrowband;
    struct slices slices;
};

struct gen1_demodulator *gen1_demodulator_create(void)
{
    return calloc(1, sizeof(struct gen1_demodulator));
}

void gen1_demodulator_destroy(struct gen1_demodulator *demodulator)
{
    free(demodulator);
}

struct channel *gen1_demodulator_channel(struct gen1_demodulator *demodulator)
{
    return &demodulator->narrowband.channel;
}

static double time_of(const struct channel *channel, double place)
{
    return channel->start_s + place / channel->rate_hz;
}

/* Fills in what bursts with and without bits have in common. */
static void describe(const struct narrowband *narrowband, double start, double end,
                     double amplitude, double variance, struct gen1_burst *burst)
{
    const struct channel *channel = &narrowband->channel;
    struct gen1_lock *lock = &burst->lock;
    burst->power = amplitude * amplitude;
    burst->soft.start_missed = start < channel->first + EDGE_S * channel->rate_hz;
    burst->soft.end_missed = end > channel->end - EDGE_S * channel->rate_hz;
    start = burst->soft.start_missed ? channel->first : start;
    end = fmin(end, channel->end);
    lock->carrier_start_s = time_of(channel, start);
    lock->end_s = time_of(channel, end);
    narrowband_frequency(narrowband, start, end, &lock->offset_hz, &lock->drift_hz_per_s);
    lock->offset_hz += channel->center_hz;
    lock->cn0_dbhz = to_db(GEN1_BIT_RATE_BPS * burst->power / (2 * variance + 1e-9 * burst->power));
}

static double carrier_start(const struct narrowband *narrowband, const struct timing *timing,
                            double amplitude)
{
    const struct channel *channel = &narrowband->channel;
    double limit = fmax(channel->first, timing->first_bit - LONGEST_CARRIER_S * channel->rate_hz);
    return narrowband_carrier_edge(narrowband, amplitude, fmax(timing->first_bit, limit), limit);
}

/* The end of the last bit, or of a plain carrier that clearly goes on after it. */
static double burst_end(const struct narrowband *narrowband, const struct timing *timing,
                        const struct slices *slices)
{
    const struct levels *levels = &slices->levels;
    double end = timing->first_bit + slices->bit_count * timing->bit_length;
    if (end >= narrowband->channel.end)
        return end;
    double tail =
        narrowband_carrier_edge(narrowband, levels->carrier, end, narrowband->channel.end) - end;
    double evidence = tail / timing->bit_length * pow(levels->carrier, 2) / (2 * levels->variance);
    return evidence > TAIL_EVIDENCE ? end + tail : end;
}

static void read_bits(struct gen1_demodulator *demodulator, struct timing *timing,
                      struct gen1_burst *burst)
{
    struct narrowband *narrowband = &demodulator->narrowband;
    struct slices *slices = &demodulator->slices;
    double start = carrier_start(narrowband, timing, slices->levels.carrier);
    slice_burst(narrowband, timing, start, slices);
    for (int pass = 0; pass < 2; pass++) {
        slices_track(slices, timing, narrowband);
        timing_refine(narrowband, &slices->levels, slices->bit_count, timing);
        start = carrier_start(narrowband, timing, slices->levels.carrier);
        slice_burst(narrowband, timing, start, slices);
    }
    slices_soften(slices, timing->inverted, &burst->soft);
    burst->soft.self_test = timing->self_test;
    burst->soft.doubt = timing->doubt;

    describe(narrowband, start, burst_end(narrowband, timing, slices), slices->levels.carrier,
             slices->noise_variance, burst);
    struct gen1_lock *lock = &burst->lock;
    lock->first_bit_s = time_of(&narrowband->channel, timing->first_bit);
    lock->bit_rate_bps = narrowband->channel.rate_hz / timing->bit_length;
    lock->inverted = timing->inverted;
    lock->bit_count = slices->bit_count;
    for (int k = 0; k < GEN1_LONG_BITS; k++)
        lock->bits[k] = burst->soft.llr[k] > 0;
}

static bool read_bare_carrier(const struct narrowband *narrowband, const struct acquisition *found,
                              double noise_per_hz, struct gen1_burst *burst)
{
    const struct channel *channel = &narrowband->channel;
    double inside = fmax(channel->first, found->start) + BARE_LEAST_S / 2 * channel->rate_hz;
    double start = narrowband_carrier_edge(narrowband, found->amplitude, inside, channel->first);
    double end = narrowband_carrier_edge(narrowband, found->amplitude, inside, channel->end);
    double quiet = BARE_QUIET_S * channel->rate_hz;
    if (end - start < BARE_LEAST_S * channel->rate_hz || start - quiet < channel->first ||
        end + quiet > channel->end)
        return false;

    double amplitude = creal(narrowband_mean(narrowband, start, end - start));
    double power = amplitude * amplitude;
    double around = fmax(narrowband_power(narrowband, start - quiet, quiet),
                         narrowband_power(narrowband, end, quiet));
    double noise = fmin(around, noise_per_hz * CHANNEL_WIDTH_HZ);
    if (around - noise > power / 4 ||
        power < BARE_LEAST_PURITY * (narrowband_power(narrowband, start, end - start) - noise))
        return false;
    describe(narrowband, start, end, amplitude, noise / CHANNEL_WIDTH_HZ * GEN1_BIT_RATE_BPS / 2,
             burst);
    burst->lock.first_bit_s = NAN;
    burst->lock.bit_rate_bps = NAN;
    return burst->lock.cn0_dbhz >= BARE_LEAST_CN0_DBHZ;
}

bool gen1_demodulate(struct gen1_demodulator *demodulator, double noise_per_hz,
                     struct gen1_burst *burst)
{
    struct narrowband *narrowband = &demodulator->narrowband;
    narrowband_begin(narrowband);
    struct acquisition found;
    if (!acquire_carrier(narrowband, GEN1_CHANNEL_LEAD_HOPS * CHANNEL_HOP, noise_per_hz, &found))
        return false;

    *burst = (struct gen1_burst){0};
    struct levels levels = timing_rough_levels(narrowband, &found);
    struct timing timing = timing_search(narrowband, &found, &levels);
    if (timing.evidence < LEAST_EVIDENCE)
        return read_bare_carrier(narrowband, &found, noise_per_hz, burst);
    demodulator->slices.levels = levels;
    read_bits(demodulator, &timing, burst);
    return true;
}
