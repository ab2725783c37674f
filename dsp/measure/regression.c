#include "dsp/measure/regression.h"

#include <math.h>
#include <string.h>

void regression_add(struct regression *regression, const double *x, double y)
{
    for (int i = 0; i < regression->terms; i++) {
        for (int j = 0; j < regression->terms; j++)
            regression->normal[i][j] += x[i] * x[j];
        regression->moments[i] += x[i] * y;
    }
    regression->sum_of_squares += y * y;
    regression->count++;
}

/* One step of Gauss-Jordan inversion in place. A normal matrix needs no row exchanges. */
static void eliminate(double matrix[][REGRESSION_MAX_TERMS], int size, int k)
{
    double pivot = matrix[k][k];
    matrix[k][k] = 1;
    for (int j = 0; j < size; j++)
        matrix[k][j] /= pivot;
    for (int i = 0; i < size; i++) {
        if (i == k)
            continue;
        double factor = matrix[i][k];
        matrix[i][k] = 0;
        for (int j = 0; j < size; j++)
            matrix[i][j] -= factor * matrix[k][j];
    }
}

bool regression_solve(const struct regression *regression, struct regression_fit *fit)
{
    int terms = regression->terms;
    if (regression->count <= terms)
        return false;

    *fit = (struct regression_fit){0};
    memcpy(fit->covariance, regression->normal, sizeof fit->covariance);
    for (int k = 0; k < terms; k++) {
        if (!(fit->covariance[k][k] > 1e-12 * regression->normal[k][k]))
            return false;
        eliminate(fit->covariance, terms, k);
    }

    double unexplained = regression->sum_of_squares;
    for (int i = 0; i < terms; i++) {
        for (int j = 0; j < terms; j++)
            fit->coefficients[i] += fit->covariance[i][j] * regression->moments[j];
        unexplained -= fit->coefficients[i] * regression->moments[i];
    }
    fit->residual_variance = fmax(unexplained, 0) / (regression->count - terms);
    return isfinite(unexplained);
}
