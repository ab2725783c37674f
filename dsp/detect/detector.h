/* Finds the tones in each frame of the spectrogram, and says which have just come on. */
#pragma once

#include "dsp/detect/spectrogram.h"

enum {
    DETECTOR_MAX_PEAKS = 256
};

struct peak {
    int64_t frame;
    int bin;
    double offset_hz; /* between bins */
    double power;     /* 1 is full scale */
    double noise_per_hz;
    bool rising; /* it was not there three frames ago, or was much weaker */
};

struct peaks {
    int count;
    struct peak items[DETECTOR_MAX_PEAKS]; /* the strongest, if there are more */
};

struct detector;

/* The noise is never taken to be below `least_noise_per_hz`. Returns NULL if memory ran out. */
struct detector *detector_create(const struct spectrum_grid *grid, double least_noise_per_hz);
void detector_destroy(struct detector *detector);
void detector_reset(struct detector *detector);

/* Takes the frames in order, from number 0. The result lasts until the next call. */
const struct peaks *detector_examine(struct detector *detector, const float complex *bins);

/* The band's usual noise in the last frame. */
double detector_noise_per_hz(const struct detector *detector);

/* The last frame in `count` equal parts, each the level of its strongest bin. */
void detector_spectrum(const struct detector *detector, float *levels_dbfs, int count);
