/*
 * A channel on its way to phase demodulation. Once the carrier's phase has been taken out, the
 * carrier is on the real axis and the data on the imaginary one. Places count in samples.
 */
#pragma once

#include "dsp/detect/spectrogram.h"

struct narrowband {
    struct channel channel;
    double complex sums[CHANNEL_SAMPLES + 1]; /* of the samples before each */
    double energies[CHANNEL_SAMPLES + 1];
    float removed_rad[CHANNEL_SAMPLES]; /* the phase taken out so far */
};

/* One bit's time, seen through the two filters that matter. */
struct slot {
    double complex plain; /* the mean: the carrier, or what the data leaves of it */
    double complex data;  /* half the step from the first half to the second */
    double rest;          /* the power that neither explains */
};

/* Starts on the samples in `channel`. */
void narrowband_begin(struct narrowband *narrowband);

/* Takes out a phase that is given at `count` places, `step` apart from `first`. */
void narrowband_rotate(struct narrowband *narrowband, const double *phases_rad, int count,
                       double first, double step);

/* Whether most of that stretch was received. */
bool narrowband_has(const struct narrowband *narrowband, double start, double length);

double complex narrowband_mean(const struct narrowband *narrowband, double start, double length);
double narrowband_power(const struct narrowband *narrowband, double start, double length);

/* The filter matched to a biphase-L bit: a slot's `data`. */
double complex narrowband_bit(const struct narrowband *narrowband, double start, double length);

struct slot narrowband_slot(const struct narrowband *narrowband, double start, double length);

/*
 * Where a carrier of `amplitude` most likely stops, going from `from` towards `limit`, which may
 * lie on either side.
 */
double narrowband_carrier_edge(const struct narrowband *narrowband, double amplitude, double from,
                               double limit);

/* The frequency at `start`, and its drift, that best fit the phase taken out up to `end`. */
void narrowband_frequency(const struct narrowband *narrowband, double start, double end,
                          double *offset_hz, double *drift_hz_per_s);
