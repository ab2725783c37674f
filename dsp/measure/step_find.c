/* Fits the shapes to a step: by a grid that closes in on it, then by least squares. */
#include "dsp/measure/regression.h"
#include "dsp/measure/step.h"

#define PLAUSIBLE   18.0 /* chi-squared above the least, out to which the grid must reach */
#define WELL_KNOWN  0.1  /* a width's sigma over itself, below which least squares takes over */
#define WIDTH_NOISE 4.8  /* the Cramer-Rao bound on the width of a smooth step, in these units */
#define MOST_MISFIT 0.2

enum {
    MIDDLES = 13,
    WIDTHS = 10,
    GRID_POINTS = 64,
    MAX_POINTS = 128,
    MAX_ZOOMS = 12,
    ITERATIONS = 5,
};

/* A part of the curve, averaged down to a few points. */
struct points {
    int count;
    double start_s;
    double spacing_s;
    double variance;
    double y[MAX_POINTS];
};

/* Widths run from 0 to `widest_s`, so that a coarse grid cannot rule a sharp step out. */
struct grid {
    double earliest_s;
    double latest_s;
    double widest_s;
    double usual_s; /* beyond this, a width is the less likely the greater it is */
};

static void take_points(struct points *points, const struct curve *curve, double from_s,
                        double to_s, int most)
{
    int first = (int)clamp((from_s - curve->start_s) / curve->spacing_s - 2, 0, curve->count);
    int end = (int)clamp((to_s - curve->start_s) / curve->spacing_s + 3, first, curve->count);
    int stride = (end - first) / most + 1;
    points->count = (end - first) / stride;
    points->start_s = curve_time_s(curve, first + (stride - 1) / 2.0);
    points->spacing_s = stride * curve->spacing_s;
    points->variance = square(curve->noise) / stride;
    for (int i = 0; i < points->count; i++)
        points->y[i] = curve_mean(curve, first + i * stride, stride);
}

static double squared_error(const struct points *points, const struct step_shape *shape,
                            double middle_s, double width_s)
{
    /* A point is a mean, so no step looks sharper than one of them. */
    double seen_s = hypot(width_s, points->spacing_s);
    double x = (points->start_s - middle_s) / seen_s, step = points->spacing_s / seen_s;
    double sum = 0;
    for (int i = 0; i < points->count; i++)
        sum += square(points->y[i] - step_shape_at(shape, x + i * step));
    return sum;
}

/* What is left beyond the noise of the points, as a sum of squares. */
static double excess(const struct points *points, double error)
{
    return fmax(error - points->variance * (points->count + 2 * sqrt(2.0 * points->count)), 0);
}

/* The variance to weigh fits by. Where none fits, the least bad must not look certain. */
static double tempered_variance(const struct points *points, double least_error)
{
    return points->variance + excess(points, least_error) / 4;
}

static double grid_middle_s(const struct grid *grid, double m)
{
    return grid->earliest_s + (grid->latest_s - grid->earliest_s) * m / (MIDDLES - 1);
}

static double grid_width_s(const struct grid *grid, double w)
{
    return grid->widest_s * (w + 0.5) / WIDTHS;
}

/* Fills `errors` and returns the least. */
static double search(const struct points *points, const struct step_shape *shape,
                     const struct grid *grid, double errors[MIDDLES][WIDTHS])
{
    double least = INFINITY;
    for (int m = 0; m < MIDDLES; m++)
        for (int w = 0; w < WIDTHS; w++) {
            errors[m][w] =
                squared_error(points, shape, grid_middle_s(grid, m), grid_width_s(grid, w));
            least = fmin(least, errors[m][w]);
        }
    return least;
}

static void take_grid_points(struct points *points, const struct curve *curve,
                             const struct grid *grid)
{
    take_points(points, curve, grid->earliest_s - 0.6 * grid->widest_s,
                grid->latest_s + 0.8 * grid->widest_s, GRID_POINTS);
}

/* The part of `grid` that could hold the step, with room for the other shapes. */
static struct grid plausible_part(const struct curve *curve, const struct step_shape *shape,
                                  const struct grid *grid)
{
    struct points points;
    double errors[MIDDLES][WIDTHS];
    take_grid_points(&points, curve, grid);
    double least = search(&points, shape, grid, errors);
    double bound = least + PLAUSIBLE * points.variance + excess(&points, least);

    struct grid part = {INFINITY, -INFINITY, 2 * curve->spacing_s, grid->usual_s};
    for (int m = 0; m < MIDDLES; m++)
        for (int w = 0; w < WIDTHS; w++) {
            if (errors[m][w] > bound)
                continue;
            double room_s = 0.1 * grid_width_s(grid, w);
            part.earliest_s = fmin(part.earliest_s, grid_middle_s(grid, m - 1) - room_s);
            part.latest_s = fmax(part.latest_s, grid_middle_s(grid, m + 1) + room_s);
            part.widest_s = fmax(part.widest_s, 1.4 * grid_width_s(grid, w + 1));
        }
    part.earliest_s = fmax(part.earliest_s, grid->earliest_s);
    part.latest_s = fmin(part.latest_s, grid->latest_s);
    part.widest_s = fmin(part.widest_s, grid->widest_s);
    return part;
}

static struct grid close_in(const struct curve *curve, const struct step_shape *shape,
                            struct grid grid)
{
    for (int zoom = 0; zoom < MAX_ZOOMS; zoom++) {
        struct grid part = plausible_part(curve, shape, &grid);
        bool settled = part.widest_s > 0.8 * grid.widest_s &&
                       part.latest_s - part.earliest_s > 0.7 * (grid.latest_s - grid.earliest_s);
        grid = part;
        if (settled)
            break;
    }
    return grid;
}

/* The mean and spread of the likelihood over the grid. The weight is left unscaled. */
static void take_moments(struct step_fit *fit, const struct grid *grid,
                         double errors[MIDDLES][WIDTHS], double least, double variance)
{
    double sum = 0, middle = 0, width = 0, middle2 = 0, width2 = 0, both = 0;
    for (int m = 0; m < MIDDLES; m++)
        for (int w = 0; w < WIDTHS; w++) {
            double p = exp(fmax((least - errors[m][w]) / (2 * variance), -50)) /
                       (1 + grid_width_s(grid, w) / grid->usual_s);
            sum += p;
            middle += p * m;
            width += p * w;
            middle2 += p * m * m;
            width2 += p * w * w;
            both += p * m * w;
        }
    middle /= sum;
    width /= sum;
    double middle_step_s = grid_middle_s(grid, 1) - grid_middle_s(grid, 0);
    double width_step_s = grid->widest_s / WIDTHS;
    fit->weight = sum;
    fit->middle_s = grid_middle_s(grid, middle);
    fit->width_s = grid_width_s(grid, width);
    fit->middle_variance = (middle2 / sum - square(middle) + 1.0 / 12) * square(middle_step_s);
    fit->width_variance = (width2 / sum - square(width) + 1.0 / 12) * square(width_step_s);
    fit->covariance = (both / sum - middle * width) * middle_step_s * width_step_s;
}

/* Fits the first `count` shapes on the grid, and returns the misfit. */
static double fit_on_grid(struct step *step, const struct grid *grid, int count)
{
    struct points points;
    double errors[STEP_SHAPES][MIDDLES][WIDTHS];
    double least = INFINITY;
    take_grid_points(&points, step->curve, grid);
    for (int s = 0; s < count; s++)
        least = fmin(least, search(&points, step->fits[s].shape, grid, errors[s]));
    for (int s = 0; s < count; s++)
        take_moments(&step->fits[s], grid, errors[s], least, tempered_variance(&points, least));
    return sqrt(excess(&points, least) / points.count);
}

/* Gauss-Newton. Returns the squared error, which is infinite if the fit went astray. */
static double descend(struct step_fit *fit, const struct points *points)
{
    const double delta = 0.02;
    struct regression_fit solution;
    for (int pass = 0; pass < ITERATIONS; pass++) {
        struct regression regression = {.terms = 2};
        for (int i = 0; i < points->count; i++) {
            double x = (points->start_s + i * points->spacing_s - fit->middle_s) / fit->width_s;
            double slope =
                (step_shape_at(fit->shape, x + delta) - step_shape_at(fit->shape, x - delta)) /
                (2 * delta * fit->width_s);
            regression_add(&regression, (double[]){-slope, -slope * x},
                           points->y[i] - step_shape_at(fit->shape, x));
        }
        if (!regression_solve(&regression, &solution))
            return INFINITY;
        double most_s = 0.3 * fit->width_s;
        fit->middle_s += clamp(solution.coefficients[0], -most_s, most_s);
        fit->width_s += clamp(solution.coefficients[1], -most_s, most_s);
    }
    fit->middle_variance = solution.covariance[0][0] * points->variance;
    fit->width_variance = solution.covariance[1][1] * points->variance;
    fit->covariance = solution.covariance[0][1] * points->variance;
    return solution.residual_variance * (points->count - 2);
}

/* Fits every shape, starting from the first one's place on the grid, and returns the misfit. */
static double fit_closely(struct step *step)
{
    const double middle_s = step->fits[0].middle_s, width_s = step->fits[0].width_s;
    struct points points;
    double errors[STEP_SHAPES], least = INFINITY;
    take_points(&points, step->curve, middle_s - 1.3 * width_s, middle_s + 1.9 * width_s,
                MAX_POINTS);
    for (int s = 0; s < STEP_SHAPES; s++) {
        step->fits[s].middle_s = middle_s;
        step->fits[s].width_s = width_s;
        errors[s] = descend(&step->fits[s], &points);
        least = fmin(least, errors[s]);
    }
    for (int s = 0; s < STEP_SHAPES; s++)
        step->fits[s].weight = exp((least - errors[s]) / (2 * tempered_variance(&points, least)));
    return sqrt(excess(&points, least) / points.count);
}

bool step_find(struct step *step, const struct curve *curve, const struct step_family *family,
               double reach_s, double widest_s)
{
    *step = (struct step){.curve = curve};
    for (int s = 0; s < STEP_SHAPES; s++)
        step->fits[s].shape = &family->shapes[s];

    struct grid grid = {-reach_s, reach_s, widest_s, widest_s / 10};
    grid = close_in(curve, family->shapes, grid);
    fit_on_grid(step, &grid, 1);
    const struct step_fit *first = &step->fits[0];
    double sigma_s = WIDTH_NOISE * curve->noise * sqrt(curve->spacing_s * first->width_s);
    bool resolved =
        first->width_s > 2.5 * curve->spacing_s && sigma_s < WELL_KNOWN * first->width_s;
    step->misfit = resolved ? fit_closely(step) : fit_on_grid(step, &grid, STEP_SHAPES);

    double total = 0;
    for (int s = 0; s < STEP_SHAPES; s++)
        total += step->fits[s].weight;
    for (int s = 0; s < STEP_SHAPES; s++)
        step->fits[s].weight /= total;
    return total > 0 && step->misfit < MOST_MISFIT && fabs(first->middle_s) < 0.95 * reach_s;
}
