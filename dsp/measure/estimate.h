/* A measured value with its standard deviation, from noise and method together. */
#pragma once

#include <math.h>
#include <stdbool.h>

#include "dsp/statistics.h"

/* Standard deviations in half a 95 % interval: over 2, since the noise too is an estimate. */
#define SIGMAS_IN_95 2.25

struct estimate {
    double value; /* NaN if it could not be measured */
    double sigma;
};

#define NO_ESTIMATE ((struct estimate){NAN, NAN})

static inline bool estimate_exists(struct estimate estimate)
{
    return isfinite(estimate.value);
}

/* With a further, independent error. */
static inline struct estimate estimate_widened(struct estimate estimate, double sigma)
{
    return (struct estimate){estimate.value, hypot(estimate.sigma, sigma)};
}

static inline struct estimate estimate_scaled(struct estimate estimate, double factor)
{
    return (struct estimate){estimate.value * factor, estimate.sigma * fabs(factor)};
}

/* a - b, where their errors are independent. */
static inline struct estimate estimate_difference(struct estimate a, struct estimate b)
{
    return (struct estimate){a.value - b.value, hypot(a.sigma, b.sigma)};
}

/* The estimate whose 95 % interval runs from `low` to `high`. */
static inline struct estimate estimate_between(double low, double high)
{
    return (struct estimate){(low + high) / 2, (high - low) / 2 / SIGMAS_IN_95};
}
