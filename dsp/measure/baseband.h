/*
 * A span with its carrier brought to 0 Hz, kept as a running sum. Every measurement in time is
 * made of means over intervals, and this way each mean costs two look-ups. No filter is applied,
 * so nothing here lengthens an edge.
 */
#pragma once

#include <complex.h>

#include "dsp/samples.h"

/* A frequency that changes steadily. */
struct chirp {
    double start_hz; /* at the span's first sample */
    double drift_hz_per_s;
};

struct baseband {
    struct span span;
    struct chirp carrier;
    double complex *sums; /* the owner's: span.count + 1 of them */
};

static inline double chirp_at(struct chirp chirp, double time_s)
{
    return chirp.start_hz + chirp.drift_hz_per_s * time_s;
}

/* Takes `carrier` out of the span. */
void baseband_tune(struct baseband *baseband, struct chirp carrier);

/* The time of the last sample. */
double baseband_end_s(const struct baseband *baseband);

/* The mean between two times. Outside the span the signal counts as zero. */
double complex baseband_mean(const struct baseband *baseband, double from_s, double to_s);

/* The mean of `count` whole samples, which must all lie in the span. */
double complex baseband_mean_of(const struct baseband *baseband, long first, long count);

/* Adds `weight` times the sums over `count` intervals that follow one another from `from_s`. */
void baseband_accumulate(const struct baseband *baseband, double from_s, double spacing_s,
                         double complex weight, double complex *sums, int count);
