#include "dsp/measure/edges.h"

#include "dsp/measure/traces.h"
#include "dsp/phasor.h"

#define TIMING_LEVEL   0.9 /* of each deviation: T.001 figure 2.6 */
#define SYMMETRY_LEVEL 0.1 /* T.001 figure 2.7 */

#define HALF_WINDOW_S   620e-6 /* as far as the edges before and after allow */
#define FINEST_S        2e-6
#define POINT_SNR       10.0 /* below this a point's angle is no longer linear in the noise */
#define REACH_S         200e-6
#define WIDEST_S        1000e-6
#define RIPPLE_WIDTH_S  30e-6
#define WIDTH_IN_SIGMAS 3.29 /* from 5 % to 95 % of a Gaussian edge */

#define PEAK_WIDTH     0.25 /* of an edge's length: what its peak is averaged over */
#define PEAK_SIGMAS    4.0
#define MOST_OVERSHOOT 0.9

enum {
    MAX_POINTS = 640
};

/* The mean edge of one direction. Times count from the start of its cell. */
struct mean_edge {
    struct estimate duration_s;
    struct estimate middle_s;
    struct estimate high_pulse_s; /* where a positive pulse begins or ends */
    struct estimate low_pulse_s;
    double seconds_per_rad;
    double crosstalk;
    double ringing;
};

/* The two levels against the carrier, in the order in which an edge meets them. */
struct swing {
    double from_rad;
    double to_rad;
};

static double fraction_at(struct swing swing, double phase_rad)
{
    return (phase_rad - swing.from_rad) / (swing.to_rad - swing.from_rad);
}

static void average(struct curve *curve, const struct edge_inputs *inputs, int direction,
                    struct swing swing)
{
    const struct track *track = inputs->track;
    const struct bit_clock *clock = inputs->clock;
    double edges = clock->count / 2.0;
    double density_s = noise_between(track, inputs->noise->phase_s, clock->edges[0].time_s,
                                     clock->edges[clock->count - 1].time_s);
    double spacing_s = fmax(fmax(FINEST_S, 1 / track->baseband.span.rate_hz),
                            fmin(POINT_SNR * density_s / edges, HALF_WINDOW_S / 4));
    int count = 2 * (int)(HALF_WINDOW_S / spacing_s);

    double complex sums[MAX_POINTS] = {0};
    for (int e = 0; e < clock->count; e++) {
        const struct edge *edge = &clock->edges[e];
        if (edge->direction != direction)
            continue;
        double complex turn = phasor(inputs->step_rad.value - track->cells[edge->cell].smooth_rad);
        baseband_accumulate(&track->baseband, edge->time_s - count * spacing_s / 2, spacing_s, turn,
                            sums, count);
    }

    double swing_rad = fabs(swing.to_rad - swing.from_rad);
    double ripple = scene_ripple(track->scene, track_carrier_hz(track), track_bit_rate_bps(track),
                                 RIPPLE_WIDTH_S);
    double level_rad = fmax(inputs->levels->high_rad.sigma, inputs->levels->low_rad.sigma);
    curve->start_s = (1 - count) * spacing_s / 2;
    curve->spacing_s = spacing_s;
    curve->noise = sqrt(noise_variance(density_s, spacing_s * edges)) / swing_rad;
    curve->level_sigma = hypot(level_rad, ripple / track->amplitude / 2) / swing_rad;
    curve->count = 0;
    for (int i = 0; i < count; i++)
        curve_append(curve, fraction_at(swing, carg(sums[i])));
}

/* Averaging over points, samples and jitter lengthens an edge by a known amount. */
static struct estimate sharpened(struct estimate duration_s, const struct edge_inputs *inputs,
                                 const struct curve *curve)
{
    double period_s = 1 / inputs->track->baseband.span.rate_hz;
    double blur_s2 =
        (square(curve->spacing_s) + square(period_s)) / 12 + square(inputs->clock->jitter_s);
    double own_s2 = square(duration_s.value) - square(WIDTH_IN_SIGMAS) * blur_s2;
    double gained_s = (duration_s.value - sqrt(fmax(own_s2, 0))) * 0.7;

    /* One stray point can make an edge of only a few points look instant. */
    double coarse_s = 0.8 * curve->spacing_s * fmin(1, 2 * curve->spacing_s / duration_s.value);
    duration_s.value -= gained_s;
    return estimate_widened(duration_s, hypot(gained_s / 2, coarse_s));
}

/* The fitted shapes' overshoot, or the curve's own where that is clearly more. */
static double overshoot_of(const struct step *step, double duration_s)
{
    const struct curve *curve = step->curve;
    int box = (int)fmax(PEAK_WIDTH * duration_s / curve->spacing_s, 1);
    double peak = 0;
    for (int i = curve->count / 2; i + box <= curve->count; i++)
        peak = fmax(peak, curve_mean(curve, i, box));
    double sigma = hypot(curve->noise / sqrt(box), curve->level_sigma);
    return clamp(peak - 1 - PEAK_SIGMAS * sigma, step_overshoot(step), MOST_OVERSHOOT);
}

/* The overshoot of a second-order edge, decayed over `widths` of its own rise time. */
static double ringing_after(double overshoot, double widths)
{
    return pow(overshoot, 1 + 0.52 * fmax(widths - 0.8, 0));
}

/*
 * An edge that takes much of a cell still rings, or still creeps, when the next one begins. This
 * is the sigma that it gives the length of either, as a fraction. The law is from trials.
 */
static double crosstalk(double overshoot, double cells)
{
    return fmax((0.1 + 18 * overshoot) * pow(fmin(cells, 0.5), 4),
                2.5 * ringing_after(overshoot, 1 / fmin(cells, 0.25)));
}

static void draw(struct trace *trace, const struct step *step, struct swing swing)
{
    const struct curve *curve = step->curve;
    trace->x_start = curve->start_s * 1e6;
    trace->x_step = curve->spacing_s * 1e6;
    trace->count = curve->count;
    for (int i = 0; i < curve->count; i++)
        trace->y[i] =
            (float)(swing.from_rad + (swing.to_rad - swing.from_rad) * curve_mean(curve, i, 1));

    double ends_rad[] = {TIMING_LEVEL * swing.from_rad, TIMING_LEVEL * swing.to_rad};
    for (int i = 0; i < 2; i++)
        trace_mark(trace, ends_rad[i] > 0 ? "90 % of the high level" : "90 % of the low level",
                   step_crossing_s(step, fraction_at(swing, ends_rad[i])).value * 1e6, ends_rad[i]);
}

static struct mean_edge measure_direction(const struct edge_inputs *inputs, int direction,
                                          struct curve *curve, struct traces *traces)
{
    double high_rad = inputs->levels->high_rad.value + inputs->step_rad.value;
    double low_rad = inputs->levels->low_rad.value + inputs->step_rad.value;
    struct swing swing = {direction > 0 ? low_rad : high_rad, direction > 0 ? high_rad : low_rad};
    struct step step;
    average(curve, inputs, direction, swing);
    if (!(high_rad > 0 && low_rad < 0) ||
        !step_find(&step, curve, inputs->family, REACH_S, WIDEST_S))
        return (struct mean_edge){NO_ESTIMATE, NO_ESTIMATE, NO_ESTIMATE, NO_ESTIMATE,
                                  NAN,         NAN,         NAN};
    draw(traces_add(traces, direction > 0 ? "rising_edge" : "falling_edge", "us", "rad"), &step,
         swing);

    struct estimate duration_s =
        step_interval_s(&step, fraction_at(swing, TIMING_LEVEL * swing.from_rad),
                        fraction_at(swing, TIMING_LEVEL * swing.to_rad));
    double overshoot = overshoot_of(&step, duration_s.value);

    struct mean_edge edge = {
        .duration_s = sharpened(duration_s, inputs, curve),
        .crosstalk = crosstalk(overshoot, duration_s.value / inputs->track->cell_s),
        .ringing = ringing_after(overshoot, inputs->levels->wait_s / duration_s.value),
        .middle_s = step_crossing_s(&step, 0.5),
        .high_pulse_s = step_crossing_s(&step, fraction_at(swing, SYMMETRY_LEVEL * high_rad)),
        .low_pulse_s = step_crossing_s(&step, fraction_at(swing, SYMMETRY_LEVEL * low_rad)),
        .seconds_per_rad = duration_s.value / (high_rad - low_rad),
    };
    double skew_s = direction * inputs->clock->skew_s;
    edge.middle_s.value += skew_s;
    edge.high_pulse_s.value += skew_s;
    edge.low_pulse_s.value += skew_s;
    return edge;
}

/* The sigma of either edge's length, as a fraction, from edges that have not settled. */
static double doubt_of(const struct mean_edge *rising, const struct mean_edge *falling)
{
    return fmax(rising->crosstalk + 0.3 * rising->ringing,
                falling->crosstalk + 0.3 * falling->ringing);
}

static struct estimate symmetry_of(const struct edge_inputs *inputs, const struct mean_edge *rising,
                                   const struct mean_edge *falling)
{
    double cell_s = inputs->track->cell_s;
    double high_s = cell_s + falling->high_pulse_s.value - rising->high_pulse_s.value;
    double low_s = cell_s + rising->low_pulse_s.value - falling->low_pulse_s.value;

    /* An edge's two crossings are so close that they share their error. */
    double crosstalk_s =
        doubt_of(rising, falling) * (rising->duration_s.value + falling->duration_s.value) / 4;
    double zero_s = inputs->step_rad.sigma * (rising->seconds_per_rad + falling->seconds_per_rad);
    double sigma_s = hypot(hypot(rising->high_pulse_s.sigma + rising->low_pulse_s.sigma,
                                 falling->high_pulse_s.sigma + falling->low_pulse_s.sigma),
                           1.3 * zero_s + crosstalk_s);
    return estimate_scaled((struct estimate){fabs(high_s - low_s), sigma_s}, 1 / (high_s + low_s));
}

struct edge_figures edges_measure(const struct edge_inputs *inputs, struct curve *curve,
                                  struct traces *traces)
{
    const struct track *track = inputs->track;
    struct mean_edge rising = measure_direction(inputs, 1, curve, traces);
    struct mean_edge falling = measure_direction(inputs, -1, curve, traces);

    /* The first edge is too noisy alone. It keeps to the clock and the shape of the others. */
    struct estimate first_s =
        (track->cells[track->plain_count].level > 0 ? rising : falling).middle_s;
    first_s.value += track_time_s(track, track->plain_count);
    double doubt = doubt_of(&rising, &falling);
    return (struct edge_figures){
        .rise_s = estimate_widened(rising.duration_s, doubt * rising.duration_s.value),
        .fall_s = estimate_widened(falling.duration_s, doubt * falling.duration_s.value),
        .symmetry = symmetry_of(inputs, &rising, &falling),
        .first_edge_s = estimate_widened(first_s, inputs->clock->start_sigma_s),
        .ringing = fmax(fmax(rising.ringing, falling.ringing), 0),
    };
}
