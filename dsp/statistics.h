/* Averages, and the small arithmetic that goes with them. */
#pragma once

#include <math.h>

static inline double square(double x)
{
    return x * x;
}

static inline double clamp(double x, double low, double high)
{
    return fmin(fmax(x, low), high);
}

/* A weighted mean in the making. All zeros is empty. */
struct mean {
    double sum;
    double weight;
};

static inline void mean_add(struct mean *mean, double value, double weight)
{
    mean->sum += weight * value;
    mean->weight += weight;
}

static inline double mean_value(const struct mean *mean)
{
    return mean->sum / mean->weight;
}

/* The middle of `count` values, at least one. Reorders them. */
double median(double *values, int count);
