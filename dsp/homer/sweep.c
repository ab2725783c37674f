/* No law is assumed for the sweep: each end is read from a curve through the third nearest to it.
 */
#include "dsp/homer/sweep.h"

#include "dsp/measure/estimate.h"
#include "dsp/measure/regression.h"
#include "dsp/phasor.h"

#define SHORTEST_S     0.1
#define LEAST_RANGE_HZ 200.0
#define LEAST_JUMP_HZ  120.0
#define STRAY_HZ       50.0
#define LEAST_HELD     0.8  /* of a sweep's frames */
#define ALIKE          0.15 /* of the range, or of the period */
#define MOST_TONE      2.2  /* of the carrier's amplitude; no envelope has more than 2 */
#define LEAST_COVER    0.5

/* The errors of the method, as standard deviations. tests/bench/bench_homer.py checks them. */
#define FLYBACK_S            0.0006 /* harmonics of the low tone pull on the high one */
#define FLYBACK_CYCLES       0.25   /* a tone has no frequency within a cycle */
#define FLYBACK_S_PER_RAD    0.012
#define TONE_HZ_PER_RAD      55.0 /* a frame's noise in frequency, for its noise in phase */
#define FRAMES_PER_FREEDOM   3.0  /* frames overlap */
#define MISFIT_TO_END        2.0
#define STEP_TO_END          0.3
#define STEP_RAD             0.234 /* the wobble, for a step's height times its length: pi / sqrt(180) */
#define CARRIER_HZ           0.05
#define CARRIER_BANDWIDTH_HZ 47.0

enum {
    CLEAR_FRAMES = 3, /* from a flyback to a frame that does not see it */
    LEAST_FIT_FRAMES = 10,
};

bool sweep_holds(const struct ridge_frame *frame)
{
    return fabs(frame->tone_hz - frame->steady_hz) < STRAY_HZ;
}

/* How far the tone goes back between a frame and the one `ahead` of it. */
static double setback_hz(const struct ridge_frame *frame, int ahead, bool upward)
{
    double rise_hz = frame[ahead].steady_hz - frame->steady_hz;
    return upward ? -rise_hz : rise_hz;
}

/* Returns the last frame before the next flyback, or -1. */
static int next_flyback(const struct ridge *ridge, int from, bool upward)
{
    const struct ridge_frame *frames = ridge->frames;
    for (int k = from; k + 2 * CLEAR_FRAMES + 1 < ridge->count; k++) {
        if (setback_hz(&frames[k], CLEAR_FRAMES, upward) < LEAST_JUMP_HZ)
            continue;
        int steepest = k;
        for (int i = k; i <= k + CLEAR_FRAMES; i++)
            if (setback_hz(&frames[i], 1, upward) > setback_hz(&frames[steepest], 1, upward))
                steepest = i;
        return steepest;
    }
    return -1;
}

/* A window that is centred on the flyback holds half of each tone. */
static double flyback_time_s(const struct ridge_frame *before)
{
    const struct ridge_frame *after = before + 1;
    double lead = before->tone_amplitude / before[-CLEAR_FRAMES].tone_amplitude;
    double lag = after->tone_amplitude / after[CLEAR_FRAMES].tone_amplitude;
    double shift_s = clamp((lead - lag) * RIDGE_WINDOW_S / 4, -RIDGE_HOP_S, RIDGE_HOP_S);
    return (before->time_s + after->time_s) / 2 + shift_s;
}

struct end_fit {
    double tone_hz;
    double slope_hz_per_s;
    double misfit_hz2; /* the variance of the frames about the curve */
    double leverage;   /* the variance of tone_hz, for each of those */
};

/* Fits a parabola to the tone's frequency, or with a `power` of -1 to its period. */
static struct end_fit fit_end(const struct ridge_frame *frames, int count, double end_s, int power)
{
    struct regression regression = {.terms = 3};
    for (const struct ridge_frame *frame = frames; frame < frames + count; frame++) {
        if (!sweep_holds(frame))
            continue;
        double time_s = frame->time_s - end_s;
        double weight = pow(frame->steady_hz, 1 - power); /* keeps the residuals in hertz */
        regression_add(&regression, (double[]){weight, weight * time_s, weight * square(time_s)},
                       weight * pow(frame->tone_hz, power));
    }
    struct regression_fit fit;
    if (!regression_solve(&regression, &fit) || fit.coefficients[0] <= 0)
        return (struct end_fit){NAN, NAN, INFINITY, NAN};
    double tone_hz = pow(fit.coefficients[0], power);
    double scale = pow(tone_hz, 1 - power);
    return (struct end_fit){tone_hz, scale * fit.coefficients[1], fit.residual_variance,
                            square(scale) * fit.covariance[0][0]};
}

static double phase_noise_rad(const struct sweep *sweep)
{
    return sqrt(ridge_phase_variance(sweep->tone_amplitude, sweep->noise_density));
}

static struct sweep_reading read_end(const struct ridge *ridge, const struct sweep *sweep,
                                     const struct ridge_frame *frames, int count, double end_s)
{
    /* An analogue sweep is straight in frequency, and one made by a counter in period. */
    struct end_fit fit = fit_end(frames, count, end_s, 1);
    struct end_fit other = fit_end(frames, count, end_s, -1);
    bool undecided =
        fmax(fit.misfit_hz2, other.misfit_hz2) < 2 * fmin(fit.misfit_hz2, other.misfit_hz2);
    double doubt_hz = undecided ? fabs(fit.tone_hz - other.tone_hz) / 2 : 0;
    if (other.misfit_hz2 < fit.misfit_hz2)
        fit = other;
    double noise_hz2 = square(TONE_HZ_PER_RAD * phase_noise_rad(sweep));
    double slope = fabs(fit.slope_hz_per_s);
    double flyback_hz = slope * hypot(FLYBACK_S, FLYBACK_CYCLES / fit.tone_hz);
    double misfit_hz = MISFIT_TO_END * sqrt(fmax(0, fit.misfit_hz2 - 2 * noise_hz2));
    /* A sweep made of steps stops half a step short of the curve through them. */
    double step_hz = sqrt(slope * sqrt(ridge_wobble_rad2(ridge, frames, count)) / STEP_RAD);
    return (struct sweep_reading){
        .value = fit.tone_hz,
        .noise = hypot(sqrt(FRAMES_PER_FREEDOM * fit.leverage * fmax(fit.misfit_hz2, noise_hz2)),
                       slope * FLYBACK_S_PER_RAD * phase_noise_rad(sweep)),
        .method = hypot(hypot(flyback_hz, STEP_TO_END * step_hz), doubt_hz + misfit_hz),
    };
}

static struct sweep_reading read_carrier(const struct ridge *ridge, const struct sweep *sweep)
{
    const struct ridge_frame *first = &ridge->frames[sweep->first];
    const struct ridge_frame *last = &ridge->frames[sweep->last];
    double hz_per_rad = 1 / (TWO_PI * (last->time_s - first->time_s));
    return (struct sweep_reading){
        .value = ridge->channel.offset_hz +
                 hz_per_rad * (last->carrier_phase_rad - first->carrier_phase_rad),
        .noise = hz_per_rad * sqrt(sweep->noise_density * CARRIER_BANDWIDTH_HZ) /
                 sweep->carrier_amplitude,
        .method = CARRIER_HZ,
    };
}

/* Fills in the sweep's levels. Returns whether carrier and tone last all through it. */
static bool is_unbroken(const struct ridge *ridge, struct sweep *sweep)
{
    double share = 1.0 / (sweep->last - sweep->first + 1);
    double held = 0;
    double least_level = INFINITY;
    for (int k = sweep->first; k <= sweep->last; k++) {
        const struct ridge_frame *frame = &ridge->frames[k];
        if (fabs(setback_hz(frame, 1, sweep->upward)) > LEAST_RANGE_HZ)
            return false;
        held += share * sweep_holds(frame);
        least_level = fmin(least_level, ridge_level(ridge, k));
        sweep->carrier_amplitude += share * frame->carrier_amplitude;
        sweep->tone_amplitude += share * frame->tone_amplitude;
        sweep->noise_density += share * frame->noise_density;
    }
    return held > LEAST_HELD && least_level > sweep->carrier_amplitude / 2 &&
           sweep->tone_amplitude < MOST_TONE * sweep->carrier_amplitude;
}

static bool are_alike(const struct ridge_frame *a, const struct ridge_frame *b, double range_hz)
{
    return fabs(a->steady_hz - b->steady_hz) < ALIKE * range_hz &&
           fmax(a->tone_amplitude, b->tone_amplitude) <
               2 * fmin(a->tone_amplitude, b->tone_amplitude);
}

/* `opening` and `closing` are the last frames before two flybacks. */
static bool measure(const struct ridge *ridge, int opening, int closing, struct sweep *sweep)
{
    const struct ridge_frame *frames = ridge->frames;
    sweep->first = opening + 1 + CLEAR_FRAMES;
    sweep->last = closing - CLEAR_FRAMES;
    if ((closing - opening) * RIDGE_HOP_S < SHORTEST_S || !is_unbroken(ridge, sweep))
        return false;
    sweep->start_s = flyback_time_s(&frames[opening]);
    double end_s = flyback_time_s(&frames[closing]);
    int count = (int)fmax((sweep->last - sweep->first) / 3.0, LEAST_FIT_FRAMES);
    struct sweep_reading *readings = sweep->readings;
    readings[sweep->upward ? SWEEP_LOW_HZ : SWEEP_HIGH_HZ] =
        read_end(ridge, sweep, &frames[sweep->first], count, sweep->start_s);
    readings[sweep->upward ? SWEEP_HIGH_HZ : SWEEP_LOW_HZ] =
        read_end(ridge, sweep, &frames[sweep->last + 1 - count], count, end_s);
    readings[SWEEP_CARRIER_HZ] = read_carrier(ridge, sweep);
    readings[SWEEP_PERIOD_S] = (struct sweep_reading){
        .value = end_s - sweep->start_s,
        .noise = M_SQRT2 * hypot(FLYBACK_S, FLYBACK_S_PER_RAD * phase_noise_rad(sweep)),
    };

    /* Where the homer comes on or goes off, the jump has no sweep on its other side. */
    double range_hz = readings[SWEEP_HIGH_HZ].value - readings[SWEEP_LOW_HZ].value;
    return range_hz > LEAST_RANGE_HZ &&
           are_alike(&frames[opening - CLEAR_FRAMES], &frames[sweep->last], range_hz) &&
           are_alike(&frames[sweep->first], &frames[closing + 1 + CLEAR_FRAMES], range_hz);
}

static void find_towards(const struct ridge *ridge, bool upward, struct sweeps *sweeps)
{
    sweeps->count = 0;
    int opening = next_flyback(ridge, CLEAR_FRAMES, upward);
    while (opening >= 0 && sweeps->count < SWEEPS_MAX) {
        int closing = next_flyback(ridge, opening + CLEAR_FRAMES, upward);
        struct sweep sweep = {.upward = upward};
        if (closing >= 0 && measure(ridge, opening, closing, &sweep))
            sweeps->items[sweeps->count++] = sweep;
        opening = closing;
    }
}

void sweeps_find(const struct ridge *ridge, struct sweeps *sweeps)
{
    struct sweeps upward;
    find_towards(ridge, false, sweeps);
    find_towards(ridge, true, &upward);
    if (upward.count > sweeps->count)
        *sweeps = upward;
}

bool sweeps_are_a_homer(const struct ridge *ridge, const struct sweeps *sweeps)
{
    if (sweeps->count == 0)
        return false;
    const struct sweep *first = sweeps->items;
    double period_s = first->readings[SWEEP_PERIOD_S].value;
    for (const struct sweep *sweep = first; sweep < first + sweeps->count; sweep++)
        if (fabs(sweep->readings[SWEEP_PERIOD_S].value - period_s) > ALIKE * period_s)
            return false;
    double on_s = 0;
    for (int k = 0; k < ridge->count; k++)
        on_s += RIDGE_HOP_S * (ridge_level(ridge, k) > first->carrier_amplitude / 2);
    /* A sweep is cut short at each end of the time on. */
    return sweeps->count * period_s > LEAST_COVER * (on_s - 2 * period_s);
}
