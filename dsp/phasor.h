/* Complex arithmetic that every block uses. */
#pragma once

#include <complex.h>
#include <math.h>

#define TWO_PI (2.0 * M_PI)

/* exp(j angle). Double precision, because a float oscillator is 1e-10 of the carrier off. */
static inline double complex phasor(double angle_rad)
{
    return cos(angle_rad) + I * sin(angle_rad);
}

/* The squared magnitude. */
static inline double power_of(double complex z)
{
    return creal(z) * creal(z) + cimag(z) * cimag(z);
}

static inline double to_db(double power_ratio)
{
    return 10.0 * log10(power_ratio);
}

static inline double from_db(double level_db)
{
    return pow(10.0, level_db / 10.0);
}
