/* Linear least squares with a few terms, fed one observation at a time. */
#pragma once

#include <stdbool.h>

enum {
    REGRESSION_MAX_TERMS = 4
};

/* Start with {.terms = N}. */
struct regression {
    int terms;
    int count;
    double normal[REGRESSION_MAX_TERMS][REGRESSION_MAX_TERMS];
    double moments[REGRESSION_MAX_TERMS];
    double sum_of_squares;
};

struct regression_fit {
    double coefficients[REGRESSION_MAX_TERMS];
    double covariance[REGRESSION_MAX_TERMS][REGRESSION_MAX_TERMS]; /* for noise of variance 1 */
    double residual_variance;
};

/* Adds the observation y = sum of coefficient[i] * x[i], plus noise. */
void regression_add(struct regression *regression, const double *x, double y);

/* Returns false if the observations are too few, or too alike, to tell the terms apart. */
bool regression_solve(const struct regression *regression, struct regression_fit *fit);
