/*
 * Anything that a transmitter sends, as a function of continuous time, so that it is exact at any
 * sample rate. A waveform is a struct whose first member is a `struct emission`.
 */
#pragma once

#include <complex.h>
#include <stddef.h>
#include <stdint.h>

/* Its times count from the rising 90 % power point. */
struct emission {
    /* The complex envelope, with a settled power of 1. Asked only from begin_s to end_s. */
    double complex (*envelope)(const struct emission *emission, double time_s);
    double begin_s;       /* silent before this */
    double end_s;         /* and after this */
    double peak;          /* the largest magnitude of the envelope */
    double half_width_hz; /* what a stream needs on each side of the carrier to carry it */
};

/* Where an emission lies in a stream. */
struct placement {
    double time_s;    /* of its rising 90 % power point, from the stream's first sample */
    double offset_hz; /* of its carrier at that time, from the stream's centre */
    double drift_hz_per_s;
    double power_dbfs;
};

/* A stretch of a stream that is being made. */
struct canvas {
    float complex *samples;
    size_t count;
    int64_t first; /* the number of samples[0] in the stream */
    double rate_hz;
};

/* The time of the first sample after the canvas. */
double canvas_end_s(const struct canvas *canvas);

/* Adds what falls on the canvas. The result does not depend on how a stream is cut up. */
void emission_add(const struct emission *emission, const struct placement *placement,
                  const struct canvas *canvas);
