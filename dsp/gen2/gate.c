/* A window of one second slides over the radiometer's slots. */
#include "dsp/gen2/gate.h"

#include <stdlib.h>

#include "dsp/gen2/radiometer.h"
#include "dsp/gen2/signal.h"
#include "dsp/measure/estimate.h"
#include "dsp/phasor.h"
#include "dsp/statistics.h"

/* In standard deviations. Noise alone opens the gate less than once in an hour. */
#define OPENING 4.0
#define OUTLIER 3.0

/* 35.6 dB-Hz: enough at the start of a stream, with hardly any noise to compare with. */
#define OPENING_RISE 0.065

/* Logarithms of likelihoods. */
#define PLAUSIBLE 5.0 /* a start, against the best one */
#define SLOT_MOST 6.0 /* that one slot can say */

#define LEAST_SHARE 0.85 /* of a burst that the end of the stream cuts */

/* In slots. */
enum {
    KEPT = 256,
    FAR = 180,     /* the noise is taken from this far before the window... */
    NEAR = 10,     /* ...or only this far, if it has changed... */
    AFTER = 3,     /* ...and from this far after it */
    LOOK_BACK = 3, /* a start may lie this far before the window */
    FEWEST = 6,    /* that make a level */
    DISTURBED = 3, /* narrow parts more than usual: the skirts of a strong neighbour */
};

struct gen2_gate {
    struct radiometer *radiometer;
    double slot_s;
    int length; /* of a burst */
    int64_t count;
    int64_t window; /* its first slot */
    int64_t claimed_until;
    double offered_until_s;
    double usual_narrow_parts;
    struct slot slots[KEPT]; /* the level is NaN in one that says nothing */
};

struct gen2_gate *gen2_gate_create(double rate_hz, double carrier_hz)
{
    struct gen2_gate *gate = malloc(sizeof *gate);
    if (!gate)
        return NULL;
    gate->radiometer = radiometer_create(rate_hz, carrier_hz);
    if (!gate->radiometer) {
        free(gate);
        return NULL;
    }
    gate->slot_s = (double)radiometer_slot_samples(gate->radiometer) / rate_hz;
    gate->length = (int)lround(GEN2_BURST_S / gate->slot_s);
    gen2_gate_reset(gate);
    return gate;
}

void gen2_gate_destroy(struct gen2_gate *gate)
{
    if (gate)
        radiometer_destroy(gate->radiometer);
    free(gate);
}

void gen2_gate_reset(struct gen2_gate *gate)
{
    gate->count = gate->claimed_until = 0;
    gate->window = lround(GEN2_GATE_EARLIEST_S / gate->slot_s);
    gate->offered_until_s = GEN2_GATE_EARLIEST_S;
}

static double level_at(const struct gen2_gate *gate, int64_t number)
{
    bool is_kept = number >= 0 && number < gate->count && number >= gate->count - KEPT;
    return is_kept ? gate->slots[number % KEPT].level : NAN;
}

/* A neighbour can only raise a slot's level. The slot must be kept. */
static bool is_disturbed(const struct gen2_gate *gate, int64_t number)
{
    return gate->slots[number % KEPT].narrow_parts >= gate->usual_narrow_parts + DISTURBED;
}

/* Steady carriers leave out the same parts all the time. Bursts may, for up to half of it. */
static void take_slot(struct gen2_gate *gate, const struct history *history)
{
    struct slot slot = radiometer_read(gate->radiometer, history, gate->count);
    if (gate->count < gate->claimed_until)
        slot.level = NAN;
    gate->slots[gate->count++ % KEPT] = slot;

    double parts[KEPT];
    int count = 0;
    for (int64_t i = gate->count - 1; i >= 0 && count < FAR; i--)
        parts[count++] = gate->slots[i % KEPT].narrow_parts;
    gate->usual_narrow_parts = median(parts, count);
}

struct levels {
    int count;
    double values[KEPT];
};

static void gather(const struct gen2_gate *gate, int64_t first, int64_t end, bool disturbed_too,
                   struct levels *levels)
{
    for (int64_t i = first; i < end; i++) {
        double level = level_at(gate, i);
        if (!isnan(level) && (disturbed_too || !is_disturbed(gate, i)))
            levels->values[levels->count++] = level;
    }
}

/* A mean that impulses do not move. Its weight is 0 if there are no levels. */
static struct mean robust_mean(struct levels *levels, double sigma)
{
    struct mean mean = {0};
    double middle = levels->count > 0 ? median(levels->values, levels->count) : 0;
    for (int i = 0; i < levels->count; i++)
        if (fabs(levels->values[i] - middle) < OUTLIER * sigma)
            mean_add(&mean, levels->values[i], 1);
    return mean;
}

/* A strong burst covers a carrier's skirts, and then every slot of noise looks disturbed. */
static struct mean noise_within(const struct gen2_gate *gate, int reach, double sigma)
{
    struct levels levels;
    levels.count = 0;
    for (int pass = 0; pass < 2 && levels.count < AFTER; pass++) {
        levels.count = 0;
        gather(gate, gate->window - 1 - reach, gate->window - 1, pass > 0, &levels);
        gather(gate, gate->window + gate->length, gate->count, pass > 0, &levels);
    }
    return robust_mean(&levels, sigma);
}

static struct mean noise_level(const struct gen2_gate *gate, double sigma)
{
    struct mean far = noise_within(gate, FAR, sigma), near = noise_within(gate, NEAR, sigma);
    bool changed = near.weight >= FEWEST &&
                   fabs(mean_value(&near) - mean_value(&far)) > OUTLIER * sigma / sqrt(near.weight);
    return changed ? near : far;
}

/* Real noise may be less steady than white noise is. */
static double observed_sigma(const struct gen2_gate *gate)
{
    struct levels steps = {0};
    for (int64_t i = gate->count - KEPT + 1; i < gate->count; i++) {
        double step = fabs(level_at(gate, i) - level_at(gate, i - 1));
        if (!isnan(step))
            steps.values[steps.count++] = step;
    }
    return steps.count > 0 ? 0.9 * median(steps.values, steps.count) : 0;
}

struct contrast {
    double noise;
    double rise;
    double sigma; /* of one slot */
};

static bool stands_out(const struct gen2_gate *gate, double sigma, struct contrast *contrast)
{
    struct levels levels;
    levels.count = 0;
    gather(gate, gate->window, gate->window + gate->length, false, &levels);
    struct mean inside = robust_mean(&levels, sigma), noise = noise_level(gate, sigma);
    if (inside.weight < FEWEST || noise.weight == 0)
        return false;
    *contrast =
        (struct contrast){mean_value(&noise), mean_value(&inside) - mean_value(&noise), sigma};
    double least = OPENING * sigma * sqrt(1 / inside.weight + 1 / noise.weight);
    return contrast->rise > (gate->window < FEWEST ? fmin(least, OPENING_RISE) : least);
}

static double evidence_in(const struct gen2_gate *gate, const struct contrast *contrast,
                          int64_t number)
{
    double excess = level_at(gate, number) - contrast->noise - contrast->rise / 2;
    double evidence = excess * contrast->rise / square(contrast->sigma);
    if (isnan(evidence))
        return 0;
    return clamp(evidence, -SLOT_MOST, is_disturbed(gate, number) ? 0 : SLOT_MOST);
}

/* The starts that explain the levels nearly as well as any. */
static struct rise place(const struct gen2_gate *gate, const struct contrast *contrast)
{
    int64_t first = gate->window - gate->length;
    int count = gate->length + gate->length / 2;
    double likelihoods[KEPT] = {0}, best = 0;
    for (int i = 1; i < count; i++) {
        likelihoods[i] = likelihoods[i - 1] - evidence_in(gate, contrast, first + i - 1) +
                         evidence_in(gate, contrast, first + i - 1 + gate->length);
        best = fmax(best, likelihoods[i]);
    }
    struct rise rise = {INFINITY, -INFINITY, to_db(expm1(contrast->rise) * RADIOMETER_WIDTH_HZ)};
    for (int i = 0; i < count; i++) {
        if (likelihoods[i] > best - PLAUSIBLE) {
            rise.earliest_s = fmin(rise.earliest_s, (double)(first + i - 1) * gate->slot_s);
            rise.latest_s = (double)(first + i + 1) * gate->slot_s;
        }
    }
    return rise;
}

static bool examine(struct gen2_gate *gate, struct rise *rise)
{
    struct contrast contrast;
    double sigma = radiometer_sigma(gate->radiometer);
    if (!stands_out(gate, sigma, &contrast) ||
        !stands_out(gate, fmax(sigma, observed_sigma(gate)), &contrast))
        return false;
    *rise = place(gate, &contrast);
    if (rise->earliest_s >= (double)gate->window * gate->slot_s)
        return false; /* the window has yet to reach it */
    rise->earliest_s =
        fmax(rise->earliest_s, fmax(gate->offered_until_s, gen2_gate_horizon_s(gate)));
    if (rise->latest_s <= rise->earliest_s)
        return false;
    gate->offered_until_s = rise->latest_s;
    return true;
}

bool gen2_gate_next(struct gen2_gate *gate, const struct history *history, bool ended,
                    struct rise *rise)
{
    int64_t complete = history_end(history) / radiometer_slot_samples(gate->radiometer);
    int64_t needed = ended ? lround(LEAST_SHARE * gate->length) : gate->length + AFTER;
    while (gate->count < complete || gate->window + needed <= gate->count) {
        if (gate->count < complete && gate->count < gate->window + gate->length + AFTER) {
            take_slot(gate, history);
            continue;
        }
        bool found = examine(gate, rise);
        gate->window++;
        if (found)
            return true;
    }
    return false;
}

void gen2_gate_claim(struct gen2_gate *gate, double start_s)
{
    gate->claimed_until = (int64_t)ceil((start_s + GEN2_BURST_S) / gate->slot_s);
    for (int64_t i = (int64_t)fmax(start_s / gate->slot_s, 0);
         i < gate->claimed_until && i < gate->count; i++)
        gate->slots[i % KEPT].level = NAN;
}

double gen2_gate_horizon_s(const struct gen2_gate *gate)
{
    return (double)(gate->window - LOOK_BACK) * gate->slot_s;
}
