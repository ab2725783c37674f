/* Finds a burst's carrier in a channel: its frequency, drift and phase, and about when it starts.
 */
#pragma once

#include "dsp/gen1/narrowband.h"

#define GEN1_RESIDUAL_CARRIER 0.454 /* cos(GEN1_DEVIATION_RAD) */

struct acquisition {
    double start; /* good to some tens of milliseconds, and may lie before the channel */
    double amplitude;
};

/*
 * Looks for a burst that has a tone within a bin of 0 Hz at `seen_at`. If there is one, takes its
 * phase out of the narrowband and returns true. Noise is turned away cheaply.
 */
bool acquire_carrier(struct narrowband *narrowband, double seen_at, double noise_per_hz,
                     struct acquisition *found);
