/*
 * The envelope is read once a chip, between the pulses' own ups and downs. The chips are taken as
 * they come, since nothing says what a beacon sends after its last one.
 */
#include "dsp/gen2/envelope.h"

#include "dsp/measure/ramp.h"
#include "dsp/phasor.h"

#define CHIP_S        (1 / GEN2_CHIP_RATE_HZ)
#define NOISIEST      0.16 /* of the amplitude, in a chip: about 59 dB-Hz */
#define STEP_REACH_S  4e-3
#define WIDEST_S      12e-3
#define FILTER_EDGE_S (0.5 * CHIP_S) /* what the chip filter may do to an edge: one sigma */

/* In chips. */
enum {
    REACH = (int)(ENVELOPE_REACH_S * GEN2_CHIP_RATE_HZ),
    POINTS = 2 * REACH,
    HALF_WINDOW = 800,
    SETTLING = 300,
    FOR_GOOD = 50,
    SILENCE = 20, /* that must be seen beyond an edge */
};

/* Against the burst's mean, with time running inwards. */
struct points {
    double amplitudes[POINTS];
    int first; /* the first that lies in the span */
    double origin_s;
    int inwards;
};

static void read_parts(const struct chip_reading *reading, const struct chip_filter *filter,
                       int first_chip, int symbol, float *parts)
{
    float complex values[POINTS];
    for (int arm = 0; arm < GEN2_ARMS; arm++) {
        double from_s = gen2_chip_time_s(&reading->lock, arm, first_chip);
        double to_s = gen2_chip_time_s(&reading->lock, arm, first_chip + POINTS);
        double complex turn = gen2_arm_turn(reading->lock.inverted, arm) *
                              phasor(-reading->symbols[symbol].smooth_rad);
        chip_filter_read(filter, from_s, (to_s - from_s) / POINTS, POINTS, values);
        for (int k = 0; k < POINTS; k++)
            parts[2 * k + arm] = (float)creal(values[k] * turn);
    }
}

static void read_points(const struct chip_reading *reading, const struct chip_filter *filter,
                        double span_s, enum burst_end end, struct points *points)
{
    int symbol = end == BURST_START ? reading->first : reading->end - 1;
    int first_chip = (end == BURST_START ? symbol - 1 : symbol + 2) * GEN2_SYMBOL_CHIPS - REACH;
    float parts[2 * POINTS];
    int8_t padded[2 * (POINTS + CHIPS_ECHO_REACH)] = {0}, *levels = padded + CHIPS_ECHO_REACH;
    read_parts(reading, filter, first_chip, symbol, parts);
    for (int i = 0; i < 2 * POINTS; i++)
        levels[i] = parts[i] < 0 ? -1 : 1;

    for (int k = 0; k < POINTS; k++) {
        double power = -2 * reading->noise, full = 0;
        for (int arm = 0, i = 2 * k; arm < GEN2_ARMS; arm++, i++) {
            power += square(parts[i]);
            full +=
                square(reading->amplitudes[arm] * levels[i] + chips_echo(reading, arm, levels + i));
        }
        /* With its sign kept, noise alone averages to about nothing. */
        points->amplitudes[end == BURST_START ? k : POINTS - 1 - k] =
            copysign(sqrt(fabs(power) / full), power);
    }
    int outermost = end == BURST_START ? first_chip : first_chip + POINTS - 1;
    points->origin_s = gen2_chip_time_s(&reading->lock, GEN2_I, outermost + GEN2_Q_DELAY / 2);
    points->inwards = end == BURST_START ? 1 : -1;
    double outside_s = end == BURST_START ? -points->origin_s : points->origin_s - span_s;
    points->first = (int)clamp(ceil(outside_s / CHIP_S), 0, POINTS - 1);
}

/* Going outwards, where the points first fall below a half for good. */
static int find_middle(const struct points *points)
{
    int middle = POINTS;
    double sum = 0, most = 0;
    for (int k = POINTS - 1; k >= points->first && sum > most - FOR_GOOD; k--) {
        sum += points->amplitudes[k] - 0.5;
        if (sum > most) {
            most = sum;
            middle = k;
        }
    }
    return middle;
}

/* Returns false if the points are too noisy to show a ramp. */
static bool make_curve(const struct points *points, int middle, struct curve *curve)
{
    const int count = HALF_WINDOW - SETTLING;
    const double *settled = points->amplitudes + middle + SETTLING;
    double top = 0, variance = 0;
    for (int k = 0; k < count; k++)
        top += settled[k] / count;
    for (int k = 0; k < count; k++)
        variance += square(settled[k] / top - 1) / count;

    int first = middle - HALF_WINDOW > points->first ? middle - HALF_WINDOW : points->first;
    curve->start_s = (first - middle) * CHIP_S;
    curve->spacing_s = CHIP_S;
    curve->noise = fmax(sqrt(variance), 1e-3);
    curve->level_sigma = curve->noise / sqrt(count);
    curve->count = 0;
    for (int k = first; k < middle + HALF_WINDOW; k++)
        curve_append(curve, points->amplitudes[k] / top);
    return fabs(top - 1) < 0.5 && variance < square(NOISIEST);
}

struct burst_edge envelope_measure(struct envelope_meter *meter, const struct chip_reading *reading,
                                   const struct chip_filter *filter, double span_s,
                                   enum burst_end end, struct traces *traces)
{
    struct burst_edge edge = {NO_ESTIMATE, NO_ESTIMATE, false};
    if (reading->noise > square(NOISIEST) * chips_power(reading))
        return edge;
    struct points points;
    read_points(reading, filter, span_s, end, &points);
    int middle = find_middle(&points);
    edge.missed = middle < points.first + SILENCE;
    if (middle + HALF_WINDOW > POINTS || !make_curve(&points, middle, &meter->curve))
        return edge;
    if (edge.missed && points.first == 0 && end == BURST_END)
        edge.time_s = (struct estimate){points.origin_s - middle * CHIP_S, FILTER_EDGE_S};
    struct step step;
    if (edge.missed || !step_find(&step, &meter->curve, &meter->shapes, STEP_REACH_S, WIDEST_S))
        return edge;

    struct estimate low_s = step_crossing_s(&step, RAMP_LOW_AMPLITUDE);
    struct estimate high_s = step_crossing_s(&step, RAMP_HIGH_AMPLITUDE);
    edge.missed = low_s.value < curve_time_s(&meter->curve, 2);
    if (edge.missed || !estimate_exists(high_s))
        return edge;
    if (end == BURST_START)
        ramp_draw(traces, &meter->curve, low_s.value, high_s.value);
    high_s.value = points.origin_s + points.inwards * (middle * CHIP_S + high_s.value);
    edge.time_s = estimate_widened(high_s, FILTER_EDGE_S);
    edge.length_s = estimate_widened(
        step_interval_s(&step, RAMP_LOW_AMPLITUDE, RAMP_HIGH_AMPLITUDE), FILTER_EDGE_S);
    return edge;
}
