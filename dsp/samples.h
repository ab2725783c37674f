/* The forms in which samples reach the receiver. */
#pragma once

#include <complex.h>
#include <stddef.h>

/* I then Q, in the host's byte order. Full scale is a complex tone of amplitude 1. */
enum sample_format {
    SAMPLES_CU8,
    SAMPLES_CS8,
    SAMPLES_CS16,
    SAMPLES_CF32,
    SAMPLES_AUDIO, /* one float each: the sound of an FM receiver */
};

/* The bytes that one sample takes. */
size_t sample_size(enum sample_format format);

/* The power of the error that rounding to the format adds; 0 for floats. */
double sample_rounding_power(enum sample_format format);

/* A stretch of complex samples that belongs to someone else. */
struct span {
    const float complex *samples;
    size_t count;
    double rate_hz;
};
