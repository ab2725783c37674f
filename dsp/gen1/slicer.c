#include "dsp/gen1/slicer.h"

#include "dsp/gen1/pll.h"
#include "dsp/phasor.h"
#include "dsp/statistics.h"

#define USUAL_LENGTH_LOG_PRIOR 12.0
#define MOST_EVIDENCE_OF_A_BIT 6.0
#define LEAST_NOISE            0.02 /* as a share of the data's amplitude */
#define AGREEMENT              1.25
#define NOISE_IN_REST          0.0565 /* a slot's variance over its rest, in white noise */
#define TRACKING_MISFIT        0.1

enum {
    NEAR_SLOTS = 4, /* each side, over which interference in the bits' own band is judged */
    LEAST_CARRIER_SLOTS = 8,
};

/* The weight of a slot whose noise looks `ratio` times the usual. Chance alone reaches 2. */
static double weight_for(double ratio)
{
    return 1 / fmax(1, fmin(ratio, 3 * ratio - 5));
}

/* An impulse shows in a slot's own rest; another signal, in the parts that the burst leaves empty.
 */
static void weigh(struct slices *slices)
{
    double near[SLICER_SLOTS];
    double rests[SLICER_SLOTS];
    double nears[SLICER_SLOTS];
    int count = 0;
    for (int i = slices->first; i < SLICER_SLOTS; i++) {
        near[i] = 0;
        for (int j = i - NEAR_SLOTS; j <= i + NEAR_SLOTS; j++)
            if (j >= slices->first && j < SLICER_SLOTS)
                near[i] +=
                    square(creal(slices->slots[j].data)) + square(cimag(slices->slots[j].plain));
        if (i >= SLICER_LEAD && i < SLICER_LEAD + GEN1_SHORT_BITS && slices->weights[i] > 0) {
            rests[count] = slices->slots[i].rest;
            nears[count++] = near[i];
        }
    }
    if (count == 0)
        return;
    double least = square(LEAST_NOISE * slices->levels.data);
    double usual_rest = median(rests, count) + 20 * least;
    double usual_near = median(nears, count) + 20 * least;
    for (int i = slices->first; i < SLICER_SLOTS; i++)
        slices->weights[i] *=
            weight_for(fmax(slices->slots[i].rest / usual_rest, near[i] / usual_near));
}

/* Where the modulation most likely ends. A recording that stops early gives no hint of it. */
static int count_bits(const struct slices *slices)
{
    const struct levels *levels = &slices->levels;
    int count = GEN1_SYNC_BITS;
    double best = -INFINITY;
    double sum = 0;
    for (int bits = 1; bits <= GEN1_LONG_BITS; bits++) {
        const struct slot *slot = &slices->slots[SLICER_LEAD + bits - 1];
        double scale = slices->weights[SLICER_LEAD + bits - 1] / levels->variance;
        double evidence = log_cosh(scale * levels->data * cimag(slot->data)) -
                          scale * square(levels->data) / 2 +
                          scale * levels->residual * (creal(slot->plain) - levels->residual / 2);
        sum += clamp(evidence, -MOST_EVIDENCE_OF_A_BIT, MOST_EVIDENCE_OF_A_BIT);
        bool usual = bits == GEN1_SHORT_BITS || bits == GEN1_LONG_BITS;
        double score = sum + (usual ? USUAL_LENGTH_LOG_PRIOR : 0);
        if (bits >= GEN1_SYNC_BITS && score >= best) {
            best = score;
            count = bits;
        }
    }
    return count;
}

/* `steady`, as far as it agrees with `direct`. */
static double preferring(double steady, double direct)
{
    return clamp(steady, direct / AGREEMENT, direct * AGREEMENT);
}

/* One round of expectation and maximisation. */
static void estimate_levels(struct slices *slices)
{
    struct levels *levels = &slices->levels;
    struct mean carrier = {0}, residual = {0}, data = {0}, noise = {0}, scatter = {0}, rest = {0};
    for (int i = slices->first; i < SLICER_LEAD + slices->bit_count; i++) {
        const struct slot *slot = &slices->slots[i];
        double weight = slices->weights[i];
        if (weight == 0)
            continue;
        double seen = cimag(slot->data);
        mean_add(&noise, weight * square(creal(slot->data)), 1);
        mean_add(&rest, weight * slot->rest, 1);
        if (i < SLICER_LEAD) {
            mean_add(&carrier, creal(slot->plain), weight);
            mean_add(&noise, weight * square(seen), 1);
        } else {
            double bit = tanh(weight * levels->data * seen / levels->variance);
            double misfit = square(seen) - 2 * levels->data * bit * seen + square(levels->data);
            mean_add(&residual, creal(slot->plain), weight);
            mean_add(&data, bit * seen, weight);
            mean_add(&scatter, weight * misfit, 1);
        }
    }
    if (!(data.sum > 0))
        return;
    levels->data = mean_value(&data);
    levels->residual = fmax(0, mean_value(&residual));
    levels->carrier = carrier.weight >= LEAST_CARRIER_SLOTS ? mean_value(&carrier)
                                                            : hypot(levels->residual, levels->data);
    slices->noise_variance = mean_value(&noise);
    /* Of three figures for the noise, each is steadier than the last, but true only if it agrees.
     */
    double variance = mean_value(&scatter);
    variance = preferring((noise.sum + scatter.sum) / (noise.weight + scatter.weight), variance);
    variance = preferring(NOISE_IN_REST * mean_value(&rest), variance);
    levels->variance = variance + square(LEAST_NOISE * levels->data);
}

void slice_burst(const struct narrowband *narrowband, const struct timing *timing, double start,
                 struct slices *slices)
{
    double lead = floor((timing->first_bit - start) / timing->bit_length);
    slices->first = SLICER_LEAD - (int)fmax(0, fmin(SLICER_LEAD, lead));
    for (int i = slices->first; i < SLICER_SLOTS; i++) {
        double place = timing->first_bit + (i - SLICER_LEAD) * timing->bit_length;
        slices->slots[i] = narrowband_slot(narrowband, place, timing->bit_length);
        slices->weights[i] = narrowband_has(narrowband, place, timing->bit_length);
    }
    weigh(slices);
    slices->noise_variance = slices->levels.variance;
    for (int round = 0; round < 4; round++) {
        slices->bit_count = count_bits(slices);
        estimate_levels(slices);
    }
}

void slices_track(const struct slices *slices, const struct timing *timing,
                  struct narrowband *narrowband)
{
    const struct levels *levels = &slices->levels;
    struct pll_step steps[SLICER_SLOTS];
    int count = 0;
    for (int i = slices->first; i < SLICER_LEAD + slices->bit_count; i++)
        steps[count++] = (struct pll_step){
            .seen = slices->slots[i],
            .carrier = i < SLICER_LEAD ? levels->carrier : levels->residual,
            .data = i < SLICER_LEAD ? 0 : levels->data,
            .variance = (levels->variance + square(TRACKING_MISFIT * levels->data)) /
                        fmax(slices->weights[i], 1e-9),
        };
    double phases_rad[SLICER_SLOTS];
    pll_track(steps, count, timing->bit_length / narrowband->channel.rate_hz, phases_rad);
    narrowband_rotate(narrowband, phases_rad, count,
                      timing->first_bit + (slices->first - SLICER_LEAD + 0.5) * timing->bit_length,
                      timing->bit_length);
}

void slices_soften(const struct slices *slices, bool inverted, struct gen1_soft *soft)
{
    double scale = 2 * slices->levels.data / slices->levels.variance;
    for (int k = 0; k < GEN1_LONG_BITS; k++) {
        double weight = k < slices->bit_count ? slices->weights[SLICER_LEAD + k] : 0;
        double llr = scale * weight * cimag(slices->slots[SLICER_LEAD + k].data);
        soft->llr[k] = (float)(inverted ? -llr : llr);
    }
    soft->strength = scale * slices->levels.data;
    soft->bit_count = slices->bit_count;
}
