#include "dsp/measure/ramp.h"

#include "dsp/measure/traces.h"
#include "dsp/phasor.h"

/* The power before the burst: when and how fast it is read (C/S T.007; unconfirmed). */
#define BEFORE_S            1e-3
#define BEFORE_BANDWIDTH_HZ 3e3
/* Stands for no power at all, where noise hides whatever there is. */
#define SILENCE_DBC (-94.0)

#define ONE_SIDED_95 1.7 /* sigmas */

#define BOX_S         25e-6
#define HALF_WINDOW_S 36e-3
#define REACH_S       12e-3
#define WIDEST_S      30e-3
#define SETTLING_S    12e-3
#define SETTLED_NOISE 0.002 /* wanted of the amplitude that a ramp is scaled to */
#define NOISE_RISEN   2.0   /* times that of the plain carrier: more than chance */

/* A ramp may pause on its way, which none of the fitted shapes does. */
#define LONGEST_PAUSE_S 4e-3
#define PAUSE_MARGIN    0.025 /* of the amplitude: how far a pause is from the level, on average */
#define PAUSE_SIGMAS    1.5

/* The amplitude near one end of the burst, with time running inwards from `origin_s`. */
struct envelope {
    const struct ramp_inputs *inputs;
    double origin_s;
    int inwards; /* +1 at the start, -1 at the end */
    long box;    /* samples in a point */
    double box_s;
    double thermal_s;
    double density_s;   /* with other signals */
    double clear_power; /* above this a point's own phase is better than the expected one */
    int last_level;     /* of the phase after the last bit */
};

static double level_rad(const struct envelope *envelope, double cell)
{
    const struct track *track = envelope->inputs->track;
    int level =
        cell >= track->count ? envelope->last_level : track->cells[(int)fmax(cell, 0)].level;
    return level ? carg(track->gains[level + 1]) : 0;
}

static double expected_phase_rad(const struct envelope *envelope, double time_s)
{
    const struct track *track = envelope->inputs->track;
    double position = (time_s - track->start_s) / track->cell_s, boundary = round(position);
    double part =
        clamp(0.5 + (position - boundary) * track->cell_s / envelope->inputs->edge_s, 0, 1);
    return track->cells[track_cell_at(track, time_s)].smooth_rad +
           (part < 1 ? (1 - part) * level_rad(envelope, boundary - 1) : 0) +
           (part > 0 ? part * level_rad(envelope, boundary) : 0);
}

/* After its last bit a beacon may hold the phase, return it to zero or send one more edge. */
static int find_last_level(const struct track *track, double end_s)
{
    double from_s = track_time_s(track, track->count);
    double complex mean = track_mean(track, track->count - 1, from_s, fmax(end_s, from_s + 5e-4));
    int best = 0;
    double most = creal(mean) * track->amplitude;
    for (int level = -1; level <= 1 && track->plain_count < track->count; level += 2) {
        double match = creal(mean * conj(track->gains[level + 1]));
        if (match > most) {
            most = match;
            best = level;
        }
    }
    return best;
}

static struct envelope envelope_at(const struct ramp_inputs *inputs, double near_s, int inwards)
{
    const struct track *track = inputs->track;
    double rate_hz = track->baseband.span.rate_hz;
    struct envelope envelope = {.inputs = inputs, .origin_s = near_s, .inwards = inwards};
    envelope.box = (long)ceil(BOX_S * rate_hz);
    envelope.box_s = (double)envelope.box / rate_hz;
    envelope.thermal_s = inputs->noise->thermal_s;
    if (inwards < 0 && inputs->noise->loudest_s > NOISE_RISEN * envelope.thermal_s)
        envelope.thermal_s = inputs->noise->loudest_s;
    envelope.density_s =
        noise_between(track, envelope.thermal_s, near_s - REACH_S, near_s + REACH_S);
    envelope.clear_power = 9 * envelope.density_s / envelope.box_s;
    envelope.last_level = find_last_level(track, near_s);
    return envelope;
}

/* The time in the span of a point's middle. */
static double point_time_s(const struct envelope *envelope, long point)
{
    double rate_hz = envelope->inputs->track->baseband.span.rate_hz;
    double first =
        round(envelope->origin_s * rate_hz) + (double)(envelope->inwards * point * envelope->box);
    return (first + (double)(envelope->box - 1) / 2) / rate_hz;
}

/*
 * Against the track's amplitude; NaN outside the span. A real beacon's phase swings as its power
 * moves, so a clear point gives its magnitude. In noise only the part in phase is unbiased.
 */
static double point_amplitude(const struct envelope *envelope, long point)
{
    const struct track *track = envelope->inputs->track;
    const struct span *span = &track->baseband.span;
    long first =
        lround(envelope->origin_s * span->rate_hz) + envelope->inwards * point * envelope->box;
    if (first < 0 || first + envelope->box > (long)span->count)
        return NAN;
    double complex mean =
        baseband_mean_of(&track->baseband, first, envelope->box) / track->amplitude;
    if (power_of(mean) > envelope->clear_power)
        return sqrt(power_of(mean) - noise_variance(envelope->thermal_s, envelope->box_s));
    return creal(mean * phasor(-expected_phase_rad(envelope, point_time_s(envelope, point))));
}

/* The amplitude from `wait_s` inwards, away from the edges, where a narrow capture dents it. */
static struct estimate settled_amplitude(const struct envelope *envelope, double wait_s)
{
    const struct track *track = envelope->inputs->track;
    double length_s = clamp(envelope->density_s / square(SETTLED_NOISE), 10e-3, 80e-3);
    double sum = 0;
    int count = 0;
    for (long i = lround(wait_s / envelope->box_s); (double)i * envelope->box_s < wait_s + length_s;
         i++) {
        double position = (point_time_s(envelope, i) - track->start_s) / track->cell_s;
        if (position > track->plain_count - 1 && fabs(position - round(position)) < 0.25)
            continue;
        double amplitude = point_amplitude(envelope, i);
        if (isnan(amplitude))
            break;
        sum += amplitude;
        count++;
    }
    return (struct estimate){sum / count,
                             sqrt(noise_variance(envelope->density_s, count * envelope->box_s))};
}

static bool fit_ramp(struct step *step, struct curve *curve, const struct envelope *envelope,
                     double wait_s, double *top)
{
    struct estimate settled = settled_amplitude(envelope, wait_s);
    if (!(settled.value > 0.2))
        return false;
    *top = settled.value * envelope->inputs->track->amplitude;
    curve->spacing_s = envelope->box_s;
    curve->noise = sqrt(noise_variance(envelope->density_s, envelope->box_s)) / settled.value;
    curve->level_sigma = settled.sigma / settled.value;
    curve->count = 0;

    long reach = lround(HALF_WINDOW_S / envelope->box_s);
    for (long i = -reach; i <= reach; i++) {
        double amplitude = point_amplitude(envelope, i);
        if (isnan(amplitude))
            continue;
        if (curve->count == 0)
            curve->start_s = envelope->inwards * (point_time_s(envelope, i) - envelope->origin_s);
        curve_append(curve, amplitude / settled.value);
    }
    return step_find(step, curve, envelope->inputs->family, REACH_S, WIDEST_S);
}

/* False unless the whole ramp is in the span. `top` is the amplitude that it settles at. */
static bool find_ramp(struct step *step, struct curve *curve, const struct envelope *envelope,
                      double *top)
{
    if (!fit_ramp(step, curve, envelope, SETTLING_S, top))
        return false;
    double settled_s = step->fits[0].middle_s + 3 * step->fits[0].width_s;
    if (settled_s > SETTLING_S && !fit_ramp(step, curve, envelope, settled_s, top))
        return false;
    return step_crossing_s(step, RAMP_LOW_AMPLITUDE).value > curve_time_s(curve, 2);
}

/*
 * How much later (`side` +1) or earlier (-1) than `time_s` the ramp may have crossed `level`: the
 * longest time for which, as far as the noise lets one tell, it stayed on the other side.
 */
static double pause_s(const struct curve *curve, double time_s, double level, int side)
{
    if (isnan(time_s))
        return 0;
    int at = (int)clamp(ceil((time_s - curve->start_s) / curve->spacing_s), 0, curve->count);
    int most = (int)fmin(LONGEST_PAUSE_S / curve->spacing_s, side > 0 ? curve->count - at : at);
    for (int count = most; count > 0; count--) {
        double beyond = side * (curve_mean(curve, side > 0 ? at : at - count, count) - level);
        double sigma = sqrt(square(curve->noise) / count + square(curve->level_sigma));
        if (beyond + PAUSE_MARGIN < PAUSE_SIGMAS * sigma)
            return count * curve->spacing_s;
    }
    return 0;
}

/* When a ramp crosses a level, and how far from that a pause could have put the crossing. */
struct passage {
    struct estimate time_s;
    double doubt_s;
};

static struct estimate reaching(struct estimate time_s, double doubt_s)
{
    if (doubt_s > SIGMAS_IN_95 * time_s.sigma)
        time_s.sigma = doubt_s / SIGMAS_IN_95;
    return time_s;
}

static struct passage passage_of(const struct step *step, double level)
{
    struct estimate time_s = step_crossing_s(step, level);
    double doubt_s = fmax(pause_s(step->curve, time_s.value, level, 1),
                          pause_s(step->curve, time_s.value, level, -1));
    return (struct passage){reaching(time_s, doubt_s), doubt_s};
}

/* The amplitude in the short time around `time_s`. */
static double amplitude_near(const struct track *track, double time_s)
{
    const double half_s = 0.5 / BEFORE_BANDWIDTH_HZ;
    return cabs(baseband_mean(&track->baseband, time_s - half_s, time_s + half_s));
}

static struct estimate power_before_dbc(const struct envelope *envelope, struct estimate low_s,
                                        double top)
{
    const struct track *track = envelope->inputs->track;
    double time_s = envelope->origin_s + low_s.value - BEFORE_S;
    if (!(time_s > 0.5 / BEFORE_BANDWIDTH_HZ))
        return NO_ESTIMATE;

    /* On the foot of a slow ramp the reading also depends on when it is taken. */
    double doubt_s = SIGMAS_IN_95 * low_s.sigma;
    double sigma = sqrt(noise_variance(envelope->density_s, 1 / BEFORE_BANDWIDTH_HZ));
    double reading = amplitude_near(track, time_s) / top;
    double least = fmin(reading, amplitude_near(track, time_s - doubt_s) / top);
    double most = fmax(reading, amplitude_near(track, time_s + doubt_s) / top);
    bool seen = least > 4 * sigma;
    double low_dbc = seen ? to_db(square(least - SIGMAS_IN_95 * sigma)) : SILENCE_DBC;
    double high_dbc = to_db(square(most + (seen ? SIGMAS_IN_95 : ONE_SIDED_95) * sigma));
    return estimate_between(fmax(low_dbc, SILENCE_DBC), fmax(high_dbc, SILENCE_DBC + 6));
}

void ramp_draw(struct traces *traces, const struct curve *curve, double low_s, double high_s)
{
    struct trace *trace = traces_add(traces, "power_ramp", "ms", "%");
    double margin_s = fmax(1.5 * BEFORE_S, high_s - low_s);
    int first = (int)clamp((low_s - margin_s - curve->start_s) / curve->spacing_s, 0, curve->count);
    int end =
        (int)clamp((high_s + margin_s - curve->start_s) / curve->spacing_s, first, curve->count);
    int stride = (int)fmax(fmin(square(curve->noise / 0.02), (end - first) / 24.0), 0) + 1 +
                 (end - first) / TRACE_MAX_POINTS;
    trace->x_start = (curve_time_s(curve, first + (stride - 1) / 2.0) - high_s) * 1e3;
    trace->x_step = stride * curve->spacing_s * 1e3;
    trace->count = (end - first) / stride;
    for (int i = 0; i < trace->count; i++)
        trace->y[i] = (float)(100 * square(curve_mean(curve, first + i * stride, stride)));
    trace_mark(trace, "10 %", (low_s - high_s) * 1e3, 10);
    trace_mark(trace, "90 %", 0, 90);
}

struct ramp_up ramp_measure_up(const struct ramp_inputs *inputs, double near_s, struct curve *curve,
                               struct traces *traces)
{
    struct envelope envelope = envelope_at(inputs, near_s, 1);
    struct step step;
    double top;
    if (!find_ramp(&step, curve, &envelope, &top))
        return (struct ramp_up){NO_ESTIMATE, NO_ESTIMATE, NO_ESTIMATE};

    struct passage low = passage_of(&step, RAMP_LOW_AMPLITUDE);
    struct passage high = passage_of(&step, RAMP_HIGH_AMPLITUDE);
    struct estimate low_s = low.time_s, high_s = high.time_s;
    struct estimate rise_s =
        reaching(step_interval_s(&step, RAMP_LOW_AMPLITUDE, RAMP_HIGH_AMPLITUDE),
                 hypot(low.doubt_s, high.doubt_s));
    if (estimate_exists(high_s))
        ramp_draw(traces, curve, low_s.value, high_s.value);
    high_s.value += near_s;
    return (struct ramp_up){
        .start_s = estimate_widened(high_s, envelope.box_s / 4),
        .rise_s = estimate_widened(rise_s, envelope.box_s / 4),
        .before_dbc = power_before_dbc(&envelope, low_s, top),
    };
}

struct estimate ramp_measure_down_s(const struct ramp_inputs *inputs, double near_s,
                                    struct curve *curve)
{
    struct envelope envelope = envelope_at(inputs, near_s, -1);
    struct step step;
    double top;
    if (!find_ramp(&step, curve, &envelope, &top))
        return NO_ESTIMATE;
    struct estimate high_s = passage_of(&step, RAMP_HIGH_AMPLITUDE).time_s;
    return estimate_widened((struct estimate){near_s - high_s.value, high_s.sigma},
                            envelope.box_s / 4);
}
