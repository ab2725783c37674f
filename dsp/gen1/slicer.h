/* Integrates each bit, and weighs it by the noise around it. */
#pragma once

#include "dsp/gen1/soft.h"
#include "dsp/gen1/timing.h"

enum {
    SLICER_LEAD = 128, /* slots of carrier before the first bit, at most */
    SLICER_SLOTS = SLICER_LEAD + GEN1_LONG_BITS,
};

/* A burst cut into slots. Bit k is in slot SLICER_LEAD + k. */
struct slices {
    struct slot slots[SLICER_SLOTS];
    double weights[SLICER_SLOTS]; /* 1; less where the noise is up, and 0 where nothing came */
    int first;                    /* the first slot of the carrier */
    int bit_count;                /* on the air */
    struct levels levels;
    double noise_variance; /* as in `levels`, but without the signal's own unevenness */
};

/* Cuts the burst whose carrier starts at `start`. Improves on `slices->levels`, which must be set.
 */
void slice_burst(const struct narrowband *narrowband, const struct timing *timing, double start,
                 struct slices *slices);

/* Takes out the phase that the loop still finds, now that the bits can help it. */
void slices_track(const struct slices *slices, const struct timing *timing,
                  struct narrowband *narrowband);

/* Fills the llrs, their strength and their count. */
void slices_soften(const struct slices *slices, bool inverted, struct gen1_soft *soft);
