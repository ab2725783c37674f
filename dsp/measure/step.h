/*
 * When a noisy step from 0 to 1 crosses a level: the one estimator behind edges and power ramps.
 *
 * Every shape of a family is fitted and weighed by its likelihood. What a shape leaves over near
 * the crossing is then smoothed and added back, as far as it stands out of the noise. So a strong
 * step is read from the data, whatever its shape; a weak one is read from the shapes, and their
 * disagreement becomes part of the uncertainty.
 */
#pragma once

#include "dsp/measure/estimate.h"
#include "dsp/measure/step_shapes.h"

enum {
    CURVE_MAX_POINTS = 4096
};

/* Evenly spaced points, kept as a running sum. Start with count and sums[0] at zero. */
struct curve {
    double start_s; /* of the first point */
    double spacing_s;
    double noise;       /* RMS of each point */
    double level_sigma; /* of the 0 and the 1 that the points were scaled to */
    int count;
    double sums[CURVE_MAX_POINTS + 1];
};

static inline void curve_append(struct curve *curve, double y)
{
    curve->sums[curve->count + 1] = curve->sums[curve->count] + y;
    curve->count++;
}

static inline double curve_mean(const struct curve *curve, int first, int count)
{
    return (curve->sums[first + count] - curve->sums[first]) / count;
}

static inline double curve_time_s(const struct curve *curve, double point)
{
    return curve->start_s + point * curve->spacing_s;
}

/* One shape, laid over the curve. */
struct step_fit {
    const struct step_shape *shape;
    double weight; /* those of a step add up to 1 */
    double middle_s;
    double width_s; /* from 0.05 to 0.95 */
    double middle_variance;
    double width_variance;
    double covariance;
};

struct step {
    const struct curve *curve;
    double misfit; /* RMS of what the best shape leaves over, beyond the noise */
    struct step_fit fits[STEP_SHAPES];
};

/* Looks for a step within `reach_s` of time 0 and up to `widest_s` wide. False if there is none. */
bool step_find(struct step *step, const struct curve *curve, const struct step_family *family,
               double reach_s, double widest_s);

/* By how much the likely shapes pass 1. */
double step_overshoot(const struct step *step);

struct estimate step_crossing_s(const struct step *step, double level);

/* From the crossing of one level to that of a higher one. */
struct estimate step_interval_s(const struct step *step, double low, double high);
