#include "rxd/pipeline/gen1_figures.h"

#include <stddef.h>
#include <stdlib.h>

#include "dsp/measure/gen1.h"

#define WEAK_DBHZ      60.0  /* below this, figures begin to be too coarse to judge */
#define RAMP_ROOM_S    0.015 /* a burst nearer than this to an end of the span may be cut */
#define SURE_BITS_DBHZ 34.0  /* below this, bits that no code has checked may be wrong */

/* An instant edge comes out of a filter about this many times 1 / bandwidth long. */
#define FILTER_EDGE   0.7
#define NARROW_EDGE_S 25e-6 /* a filter's edge beyond this is worth a caveat */

/* What a figure needs. */
enum need {
    NEEDS_START = 1 << 0,
    NEEDS_END = 1 << 1,
    NEEDS_BITS = 1 << 2,
};

#define UNJUDGED NAN

static const struct figure {
    enum quantity quantity;
    unsigned needs;
    size_t offset;  /* in struct gen1_reading */
    double scale;   /* to the quantity's unit */
    double clipped; /* the uncertainty that clipping adds */
} figures_table[] = {
#define AT(member) offsetof(struct gen1_reading, member)
    {QUANTITY_FREQUENCY_HZ, 0, AT(frequency_s1_hz), 1, 0.02},
    {QUANTITY_FREQUENCY_S2_HZ, NEEDS_BITS, AT(frequency_s2_hz), 1, 0.02},
    {QUANTITY_FREQUENCY_S3_HZ, NEEDS_BITS, AT(frequency_s3_hz), 1, 0.02},
    {QUANTITY_PHASE_POSITIVE_RAD, NEEDS_BITS, AT(phase_positive_rad), 1, 0.05},
    {QUANTITY_PHASE_NEGATIVE_RAD, NEEDS_BITS, AT(phase_negative_rad), 1, 0.05},
    {QUANTITY_RISE_TIME_US, NEEDS_BITS, AT(rise_s), 1e6, 60},
    {QUANTITY_FALL_TIME_US, NEEDS_BITS, AT(fall_s), 1e6, 60},
    {QUANTITY_SYMMETRY, NEEDS_BITS, AT(symmetry), 1, 0.01},
    {QUANTITY_BIT_RATE_BPS, NEEDS_BITS, AT(bit_rate_bps), 1, 0.01},
    {QUANTITY_CARRIER_MS, NEEDS_START | NEEDS_BITS, AT(carrier_s), 1e3, 3},
    {QUANTITY_DURATION_MS, NEEDS_START | NEEDS_END | NEEDS_BITS, AT(duration_s), 1e3, 6},
    {QUANTITY_POWER_DBFS, 0, AT(power_dbfs), 1, UNJUDGED},
    {QUANTITY_POWER_RISE_MS, NEEDS_START, AT(power_rise_s), 1e3, UNJUDGED},
    {QUANTITY_POWER_BEFORE_DBC, NEEDS_START, AT(power_before_dbc), 1, UNJUDGED},
    {QUANTITY_MASK_MARGIN_DB, 0, AT(mask_margin_db), 1, UNJUDGED},
#undef AT
};

struct gen1_figures {
    struct gen1_meter *meter;
};

struct gen1_figures *gen1_figures_create(double rate_hz)
{
    struct gen1_figures *figures = malloc(sizeof *figures);
    if (!figures)
        return NULL;
    figures->meter = gen1_meter_create(rate_hz, GEN1_FIGURES_MAX_SPAN_S);
    if (!figures->meter) {
        free(figures);
        return NULL;
    }
    return figures;
}

void gen1_figures_destroy(struct gen1_figures *figures)
{
    if (figures)
        gen1_meter_destroy(figures->meter);
    free(figures);
}

/* What a filter whose own edge lasts `filter_s` may have done to a step of `length_s`. */
static double filter_sigma_s(double filter_s, double length_s)
{
    return filter_s * fmin(1, 0.6 * filter_s / length_s) / SIGMAS_IN_95;
}

/* The capture's own filter is not known, only roughly where it ends. Returns whether it matters. */
static bool allow_for_filter(struct gen1_reading *r, double rate_hz)
{
    double filter_s = FILTER_EDGE / fmax(r->bandwidth_hz, 0.02 * rate_hz);
    double edge_sigma_s = filter_sigma_s(filter_s, fmin(r->rise_s.value, r->fall_s.value));
    double ramp_sigma_s = filter_sigma_s(filter_s, r->power_rise_s.value);
    double level_sigma_rad = square(filter_s / 1e-3) / 6;

    r->rise_s = estimate_widened(r->rise_s, filter_sigma_s(filter_s, r->rise_s.value));
    r->fall_s = estimate_widened(r->fall_s, filter_sigma_s(filter_s, r->fall_s.value));
    r->symmetry = estimate_widened(r->symmetry, edge_sigma_s * GEN1_BIT_RATE_BPS / 2);
    r->phase_positive_rad = estimate_widened(r->phase_positive_rad, level_sigma_rad);
    r->phase_negative_rad = estimate_widened(r->phase_negative_rad, level_sigma_rad);
    r->power_rise_s = estimate_widened(r->power_rise_s, ramp_sigma_s);
    r->carrier_s = estimate_widened(r->carrier_s, hypot(ramp_sigma_s, edge_sigma_s));
    r->duration_s = estimate_widened(r->duration_s, filter_s);
    if (r->bandwidth_hz < 0)
        r->power_dbfs.sigma = r->mask_margin_db.sigma = UNJUDGED;

    /* A part of the mask can show that a beacon fails, but not that it passes. */
    bool fails_in_view = r->mask_margin_db.value + SIGMAS_IN_95 * r->mask_margin_db.sigma < 0;
    if (!r->whole_band && !fails_in_view)
        r->mask_margin_db.sigma = UNJUDGED;
    return filter_s > NARROW_EDGE_S || !r->whole_band;
}

static unsigned needs_met(const struct record *record, const struct gen1_reading *reading)
{
    bool sure_bits = record->status == RECORD_DECODED || reading->cn0_dbhz >= SURE_BITS_DBHZ;
    return (record->caveats & CAVEAT_START_MISSED ? 0 : NEEDS_START) |
           (record->caveats & CAVEAT_END_MISSED ? 0 : NEEDS_END) | (sure_bits ? NEEDS_BITS : 0);
}

/*
 * Clipping I and Q puts harmonics at multiples of four times a burst's offset from the burst. Near
 * the centre of the stream, or a simple fraction of its rate, they fold back onto the burst itself.
 */
static double clipping_uncertainty(const struct figure *figure, double offset_hz,
                                   const struct scene *scene)
{
    for (int multiple = 4; multiple <= 32; multiple += 4) {
        double miss_hz =
            remainder(multiple * (offset_hz - scene->center_hz), scene->stream_rate_hz);
        if (fabs(miss_hz) < (multiple == 4 ? 8e3 : 1.5e3))
            return UNJUDGED;
    }
    return figure->clipped;
}

static void fill_measurements(struct record *record, const struct gen1_reading *reading,
                              const struct scene *scene)
{
    /* Samples lost at an end only shorten a burst. Lost inside it, they falsify anything. */
    unsigned cut = CAVEAT_START_MISSED | CAVEAT_END_MISSED;
    bool torn =
        reading->broken || (record->caveats & (CAVEAT_SAMPLES_LOST | cut)) == CAVEAT_SAMPLES_LOST;
    unsigned met = needs_met(record, reading);

    for (size_t i = 0; i < sizeof figures_table / sizeof *figures_table; i++) {
        const struct figure *figure = &figures_table[i];
        const struct estimate *estimate = (const void *)((const char *)reading + figure->offset);
        if ((figure->needs & ~met) || !estimate_exists(*estimate))
            continue;
        double uncertainty = torn ? UNJUDGED : SIGMAS_IN_95 * estimate->sigma * figure->scale;
        if (record->caveats & CAVEAT_OVERLOAD)
            uncertainty += clipping_uncertainty(figure, reading->offset_hz, scene);
        record->measurements[figure->quantity].value = estimate->value * figure->scale;
        record->measurements[figure->quantity].uncertainty =
            isfinite(uncertainty) ? uncertainty : UNJUDGED;
    }
}

/* Says why an end of the burst that the demodulator saw could not be timed. */
static unsigned untimed_caveats(const struct gen1_reading *reading, const struct gen1_lock *lock,
                                const struct span *span)
{
    if (!estimate_exists(reading->start_s) && lock->carrier_start_s < RAMP_ROOM_S)
        return CAVEAT_START_MISSED;
    if (estimate_exists(reading->duration_s))
        return 0;
    if (lock->end_s > (double)span->count / span->rate_hz - RAMP_ROOM_S)
        return CAVEAT_END_MISSED;
    return reading->cn0_dbhz < WEAK_DBHZ ? CAVEAT_WEAK : CAVEAT_UNSTEADY_CARRIER;
}

void gen1_figures_measure(struct gen1_figures *figures, const struct span *span,
                          const struct gen1_lock *lock, const struct scene *scene,
                          struct record *record, struct traces *traces)
{
    struct gen1_reading reading = gen1_meter_read(figures->meter, span, lock, scene, traces);
    if (allow_for_filter(&reading, span->rate_hz))
        record->caveats |= CAVEAT_NARROW_CAPTURE;
    if (reading.broken || reading.wandering)
        record->caveats |= CAVEAT_UNSTEADY_CARRIER;
    if (reading.disturbed)
        record->caveats |= CAVEAT_NEIGHBOUR;

    /* Beside another burst the meter's figure counts its sidebands as noise. */
    bool crowded = record->caveats & CAVEAT_NEIGHBOUR;
    record->cn0_dbhz = crowded ? fmax(lock->cn0_dbhz, reading.cn0_dbhz) : reading.cn0_dbhz;
    if (record->cn0_dbhz < WEAK_DBHZ)
        record->caveats |= CAVEAT_WEAK;
    fill_measurements(record, &reading, scene);
    record->caveats |= untimed_caveats(&reading, lock, span);

    bool timed = estimate_exists(reading.start_s) && !(record->caveats & CAVEAT_START_MISSED);
    double clipping_s = record->caveats & CAVEAT_OVERLOAD ? 3e-3 : 0;
    record->offset_hz = reading.offset_hz;
    record->offset_s = timed ? reading.start_s.value : lock->carrier_start_s;
    record->offset_uncertainty_s = timed ? SIGMAS_IN_95 * reading.start_s.sigma + clipping_s : NAN;
    record->reference.frequency_noise_hz =
        record->measurements[QUANTITY_FREQUENCY_S2_HZ].uncertainty;
}
