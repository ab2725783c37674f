/*
 * Every edge, of phase or of amplitude, is half a cosine. Its length and place are solved from the
 * levels at which T.001 measures it, so that no figure changes when another does.
 */
#include "dsp/modulate/gen1.h"

#include "dsp/modulate/power_ramp.h"
#include "dsp/phasor.h"

#define EDGE_LEVEL   0.9   /* of each deviation, T.001 figure 2.6 */
#define WIDTH_LEVEL  0.1   /* of each deviation, T.001 figure 2.7 */
#define LEAK_LEAD_S  20e-3 /* how long before the burst a leaking carrier comes on */
#define SIDEBANDS_HZ 3e3   /* where the mask of T.001 figure 2.4 starts */
#define S3_FIRST_BIT 63    /* window S2 is bits 23 to 62 (unconfirmed) */

const struct gen1_shape GEN1_NOMINAL_SHAPE = {
    .phase_positive_rad = GEN1_DEVIATION_RAD,
    .phase_negative_rad = -GEN1_DEVIATION_RAD,
    .rise_time_us = 150.0,
    .fall_time_us = 150.0,
    .bit_rate_bps = GEN1_BIT_RATE_BPS,
    .carrier_ms = GEN1_CARRIER_S * 1e3,
    .duration_ms = NAN,
    .power_rise_ms = 0.5,
    .power_before_dbc = NAN,
    .spur_dbc = NAN,
    .spur_offset_hz = 18e3,
};

static double amplitude_at(const struct gen1_emission *burst, double time_s)
{
    struct power_ramp ramp = power_ramp_of(burst->shape.power_rise_ms);
    double amplitude = power_ramp_at(&ramp, fmin(time_s, burst->duration_s - time_s));
    if (time_s >= 0.0)
        return amplitude;
    return fmax(amplitude, burst->leak * power_ramp_at(&ramp, time_s + LEAK_LEAD_S));
}

/* Before the first half-bit is the plain carrier. The last one's level stays to the end. */
static double level_of(const struct gen1_emission *burst, int half_bit)
{
    if (half_bit < 0)
        return 0.0;
    return burst->is_positive[half_bit] ? burst->shape.phase_positive_rad
                                        : burst->shape.phase_negative_rad;
}

static const struct gen1_edge *edge_into(const struct gen1_emission *burst, int half_bit)
{
    return burst->is_positive[half_bit] ? &burst->rising : &burst->falling;
}

/* Each edge keeps within half a half-bit of its tick, so only the nearest tick matters. */
static double modulation_at(const struct gen1_emission *burst, double time_s)
{
    double ticks = (time_s - burst->first_bit_s) / burst->half_bit_s;
    int half_bit = (int)fmin(fmax(round(ticks), 0.0), burst->half_bit_count - 1);
    const struct gen1_edge *edge = edge_into(burst, half_bit);
    double since_middle_s = (ticks - half_bit) * burst->half_bit_s - edge->delay_s;
    double before = level_of(burst, half_bit - 1);
    return before + (level_of(burst, half_bit) - before) *
                        edge_at(since_middle_s + edge->length_s / 2.0, edge->length_s);
}

static double complex envelope(const struct emission *emission, double time_s)
{
    const struct gen1_emission *burst = (const struct gen1_emission *)emission;
    double s3_start_s = burst->first_bit_s + 2 * (S3_FIRST_BIT - 1) * burst->half_bit_s;
    double stepped_rad = TWO_PI * burst->shape.frequency_step_hz * fmax(time_s - s3_start_s, 0.0);
    double complex value = phasor(modulation_at(burst, time_s) + stepped_rad);
    if (burst->spur > 0.0)
        value += burst->spur * phasor(TWO_PI * burst->shape.spur_offset_hz * time_s);
    return amplitude_at(burst, time_s) * value;
}

/* The part of its length, from its middle, at which a rising edge passes `phase_rad`. */
static double crossing(const struct gen1_shape *shape, double phase_rad)
{
    double swing_rad = shape->phase_positive_rad - shape->phase_negative_rad;
    return edge_reaches((phase_rad - shape->phase_negative_rad) / swing_rad) - 0.5;
}

static void shape_edges(struct gen1_emission *burst)
{
    const struct gen1_shape *shape = &burst->shape;
    double measured_part = crossing(shape, EDGE_LEVEL * shape->phase_positive_rad) -
                           crossing(shape, EDGE_LEVEL * shape->phase_negative_rad);
    burst->rising.length_s = shape->rise_time_us * 1e-6 / measured_part;
    burst->falling.length_s = shape->fall_time_us * 1e-6 / measured_part;

    /* The half-bits' widths if the edges were on the ticks, then the shift that they need. */
    double both_s = burst->rising.length_s + burst->falling.length_s;
    double positive_s =
        burst->half_bit_s - both_s * crossing(shape, WIDTH_LEVEL * shape->phase_positive_rad);
    double negative_s =
        burst->half_bit_s + both_s * crossing(shape, WIDTH_LEVEL * shape->phase_negative_rad);
    double wanted_s = shape->symmetry * (positive_s + negative_s);
    burst->falling.delay_s = (wanted_s - (positive_s - negative_s)) / 4.0;
    burst->rising.delay_s = -burst->falling.delay_s;
}

static bool edge_fits(const struct gen1_edge *edge, double half_bit_s)
{
    return edge->length_s + 2.0 * fabs(edge->delay_s) <= half_bit_s;
}

static double amplitude_of(double level_dbc)
{
    return isnan(level_dbc) ? 0.0 : sqrt(from_db(level_dbc));
}

bool gen1_emission_init(struct gen1_emission *burst, const struct gen1_shape *shape,
                        const uint8_t *bits, int bit_count)
{
    *burst = (struct gen1_emission){
        .shape = *shape,
        .half_bit_count = 2 * bit_count,
        .half_bit_s = 0.5 / shape->bit_rate_bps,
        .leak = amplitude_of(shape->power_before_dbc),
        .spur = amplitude_of(shape->spur_dbc),
    };
    for (int i = 0; i < burst->half_bit_count; i++)
        burst->is_positive[i] = (bits[i / 2] != 0) ^ (i % 2 != 0) ^ shape->inverted;
    shape_edges(burst);
    burst->first_bit_s = shape->carrier_ms * 1e-3 - edge_into(burst, 0)->delay_s;
    burst->duration_s = isnan(shape->duration_ms)
                            ? shape->carrier_ms * 1e-3 + bit_count / shape->bit_rate_bps
                            : shape->duration_ms * 1e-3;

    struct power_ramp ramp = power_ramp_of(shape->power_rise_ms);
    double skirt_s = power_ramp_skirt_s(&ramp);
    burst->emission = (struct emission){
        .envelope = envelope,
        .begin_s = -skirt_s - (burst->leak > 0.0 ? LEAK_LEAD_S : 0.0),
        .end_s = burst->duration_s + skirt_s,
        .peak = 1.0 + burst->spur,
        .half_width_hz = fmax(SIDEBANDS_HZ, burst->spur > 0.0 ? fabs(shape->spur_offset_hz) : 0.0),
    };
    return edge_fits(&burst->rising, burst->half_bit_s) &&
           edge_fits(&burst->falling, burst->half_bit_s);
}
