#include "dsp/measure/step_shapes.h"

#include <math.h>

/* Each curve leaves 0 at x = 0, and is used only from there on. */
typedef double curve(double x);

static double half_cosine(double x)
{
    return (1 - cos(M_PI * fmin(x, 1))) / 2;
}

static double gaussian(double x)
{
    return (1 + erf(x - 4)) / 2;
}

static double logistic(double x)
{
    return (1 + tanh(x - 6)) / 2;
}

static double linear(double x)
{
    return fmin(x, 1);
}

static double single_pole(double x)
{
    return 1 - exp(-x);
}

static double two_poles(double x)
{
    return 0.85 * single_pole(4 * x) + 0.15 * single_pole(x);
}

static double critically_damped(double x)
{
    return 1 - (1 + x) * exp(-x);
}

static double underdamped(double x, double damping)
{
    double pitch = sqrt(1 - damping * damping);
    return 1 - exp(-damping * x) * (cos(pitch * x) + damping / pitch * sin(pitch * x));
}

static double overshooting(double x)
{
    return underdamped(x, 0.7);
}

static double ringing(double x)
{
    return underdamped(x, 0.5);
}

static double ringing_long(double x)
{
    return underdamped(x, 0.4);
}

static double ringing_longest(double x)
{
    return underdamped(x, 0.28);
}

/* Of the third order, which sets out gently and still overshoots. */
static double butterworth(double x)
{
    return 1 - exp(-x) - 2 / sqrt(3) * exp(-x / 2) * sin(sqrt(3) / 2 * x);
}

static double linear_power(double x)
{
    return sqrt(linear(x));
}

static double half_cosine_power(double x)
{
    return sqrt(half_cosine(x));
}

static double single_pole_power(double x)
{
    return sqrt(single_pole(x));
}

static double reversed_decay(double x)
{
    return fmin(exp(x - 9), 1);
}

static double curve_crossing(curve *shape, double level)
{
    double x = 0;
    for (int digits = 1; digits <= 7; digits++) {
        double step = pow(10, -digits);
        while (shape(x + step) < level)
            x += step;
    }
    return x;
}

static void tabulate(struct step_family *family, curve *const curves[STEP_SHAPES])
{
    const double spacing = (STEP_SHAPE_LAST - STEP_SHAPE_FIRST) / (STEP_SHAPE_POINTS - 1);
    for (int s = 0; s < STEP_SHAPES; s++) {
        double middle = curve_crossing(curves[s], 0.5);
        double width = curve_crossing(curves[s], 0.95) - curve_crossing(curves[s], 0.05);
        struct step_shape *shape = &family->shapes[s];
        shape->overshoot = 0;
        for (int i = 0; i < STEP_SHAPE_POINTS; i++) {
            double x = middle + width * (STEP_SHAPE_FIRST + i * spacing);
            shape->y[i] = x > 0 ? (float)curves[s](x) : 0;
            shape->overshoot = fmaxf(shape->overshoot, shape->y[i] - 1);
        }
    }
}

void step_family_of_edges(struct step_family *family)
{
    tabulate(family, (curve *[]){half_cosine, gaussian, linear, single_pole, critically_damped,
                                 logistic, two_poles, butterworth, overshooting, ringing,
                                 ringing_long, ringing_longest});
}

void step_family_of_ramps(struct step_family *family)
{
    tabulate(family, (curve *[]){half_cosine, gaussian, linear, single_pole, critically_damped,
                                 logistic, two_poles, overshooting, linear_power, half_cosine_power,
                                 single_pole_power, reversed_decay});
}

double step_shape_crossing(const struct step_shape *shape, double level)
{
    const double spacing = (STEP_SHAPE_LAST - STEP_SHAPE_FIRST) / (STEP_SHAPE_POINTS - 1);
    int i = 1;
    while (i < STEP_SHAPE_POINTS - 1 && shape->y[i] < level)
        i++;
    double beyond = (shape->y[i] - level) / (shape->y[i] - shape->y[i - 1]);
    return STEP_SHAPE_FIRST + (i - beyond) * spacing;
}
