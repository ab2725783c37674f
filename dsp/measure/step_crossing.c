/* Reads crossings from a step's fitted shapes and from what they leave over. */
#include "dsp/measure/step.h"

#define LEAST_WEIGHT  0.005
#define UNSEEN_MISFIT 0.012 /* how far a step may be from the best shape and not show it */
#define WANTED_NOISE  7e-4  /* of the smoothed leftover: the window is no wider than this needs */
#define BIAS_FRACTION 0.2   /* of a correction: what the smoothing may have got wrong */

enum {
    WINDOW_BOXES = 16
};

/* One shape with its leftover added back. */
struct reader {
    const struct curve *curve;
    const struct step_fit *fit;
    double half_window_s;
    double trust; /* the part of the leftover that is signal and not noise */
    double noise; /* of the leftover, as far as it is trusted */
};

/* A crossing, and how it moves with the fit's middle and width. */
struct crossing {
    double time_s;
    double variance; /* of its own, apart from the fit's */
    double per_middle;
    double per_width;
};

static struct reader reader_of(const struct step *step, const struct step_fit *fit)
{
    /* The window of leftover_at() averages like a flat one of 0.8 times its half-width. */
    const struct curve *curve = step->curve;
    double density_s = square(curve->noise) * curve->spacing_s / 0.8;
    double half_s =
        clamp(density_s / square(WANTED_NOISE), 0.12 * fit->width_s, 0.4 * fit->width_s);
    half_s = fmax(half_s, 2.5 * curve->spacing_s);

    double variance = density_s / half_s;
    double expected = square(UNSEEN_MISFIT) + square(2 * step->misfit);
    double trust = expected / (expected + variance);
    return (struct reader){curve, fit, half_s, trust, sqrt(trust * variance)};
}

static double shape_at(const struct step_fit *fit, double time_s)
{
    return step_shape_at(fit->shape, (time_s - fit->middle_s) / fit->width_s);
}

/* Smoothed by a window that passes a cubic unchanged, and so does not cut corners. */
static double leftover_at(const struct reader *reader, double time_s)
{
    const struct curve *curve = reader->curve;
    double centre = (time_s - curve->start_s) / curve->spacing_s;
    double half = reader->half_window_s / curve->spacing_s;
    int stride = (int)(2 * half / WINDOW_BOXES) + 1;
    double sum = 0, total = 0;
    for (int i = (int)clamp(centre - half, 0, curve->count) / stride * stride;
         i < centre + half && i + stride <= curve->count; i += stride) {
        double point = i + (stride - 1) / 2.0;
        double u2 = fmin(square((point - centre) / half), 1);
        double weight = (1 - u2) * (3 - 7 * u2);
        double expected = shape_at(reader->fit, curve_time_s(curve, point));
        sum += weight * (curve_mean(curve, i, stride) - expected);
        total += weight;
    }
    return total * stride > half ? reader->trust * sum / total : NAN;
}

static double height_at(const struct reader *reader, double time_s)
{
    return shape_at(reader->fit, time_s) + leftover_at(reader, time_s);
}

/* The crossing nearest to the shape's own. NaN if the curve ends first. */
static double walk_to(const struct reader *reader, double level)
{
    const struct step_fit *fit = reader->fit;
    double time_s = fit->middle_s + fit->width_s * step_shape_crossing(fit->shape, level);
    double above = height_at(reader, time_s) - level;
    double step_s = (above > 0 ? -0.01 : 0.01) * fit->width_s;
    for (;;) {
        double next = height_at(reader, time_s + step_s) - level;
        if (!(above * next > 0))
            return time_s + step_s * above / (above - next);
        time_s += step_s;
        above = next;
        step_s *= 1.2;
    }
}

static struct crossing cross(const struct reader *reader, double level)
{
    double time_s = walk_to(reader, level);
    if (isnan(time_s))
        return (struct crossing){NAN, NAN, NAN, NAN};
    double sigma = sqrt(square(reader->noise) + square(reader->curve->level_sigma) +
                        square(BIAS_FRACTION * leftover_at(reader, time_s)));

    /* The slope is taken across the likely error, because a step flattens towards its ends. */
    double delta = clamp(SIGMAS_IN_95 * sigma, 0.002, 0.7 * fmin(level, 1 - level));
    double across_s = fabs(walk_to(reader, level + delta) - walk_to(reader, level - delta));
    if (isnan(across_s))
        across_s = reader->fit->width_s;
    double leaning = sqrt(1 - reader->trust);
    return (struct crossing){time_s, square(sigma * across_s / (2 * delta)), leaning,
                             leaning * step_shape_crossing(reader->fit->shape, level)};
}

static double variance_of(const struct step_fit *fit, struct crossing c)
{
    return c.variance + square(c.per_middle) * fit->middle_variance +
           square(c.per_width) * fit->width_variance +
           2 * c.per_middle * c.per_width * fit->covariance;
}

/* The crossing of `high`, from that of `low` unless that is NaN, over all likely shapes. */
static struct estimate read_all(const struct step *step, double low, double high)
{
    double total = 0, sum = 0, squares = 0;
    for (int s = 0; s < STEP_SHAPES; s++) {
        const struct step_fit *fit = &step->fits[s];
        if (!(fit->weight >= LEAST_WEIGHT))
            continue;
        struct reader reader = reader_of(step, fit);
        struct crossing c = cross(&reader, high);
        if (!isnan(low)) {
            struct crossing from = cross(&reader, low);
            c = (struct crossing){c.time_s - from.time_s, c.variance + from.variance, 0,
                                  c.per_width - from.per_width};
        }
        if (isnan(c.time_s))
            continue;
        total += fit->weight;
        sum += fit->weight * c.time_s;
        squares += fit->weight * (square(c.time_s) + variance_of(fit, c));
    }
    if (total < 0.5)
        return NO_ESTIMATE;
    return (struct estimate){sum / total, sqrt(fmax(squares / total - square(sum / total), 0))};
}

double step_overshoot(const struct step *step)
{
    double overshoot = 0;
    for (int s = 0; s < STEP_SHAPES; s++)
        overshoot += step->fits[s].weight * step->fits[s].shape->overshoot;
    return overshoot;
}

struct estimate step_crossing_s(const struct step *step, double level)
{
    return read_all(step, NAN, level);
}

struct estimate step_interval_s(const struct step *step, double low, double high)
{
    return read_all(step, low, high);
}
