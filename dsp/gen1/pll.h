/*
 * Follows the carrier's phase through a stored burst: a second-order loop with the gains of a
 * Kalman filter runs forwards, and its result is smoothed backwards. Where there is data, the loop
 * also draws on each bit, as far as it is sure of it.
 */
#pragma once

#include "dsp/gen1/narrowband.h"

enum {
    PLL_MAX_STEPS = 288
};

struct pll_step {
    struct slot seen;
    double carrier;  /* the amplitude expected in `seen.plain`; 0 where there is no signal */
    double data;     /* and in `seen.data`, of either sign */
    double variance; /* of the noise in each real or imaginary part */
};

/*
 * Tries loops from the stiffest to the most agile, keeps the one that best predicts what it sees,
 * and gives its phase at each of the steps, which are `step_s` apart.
 */
void pll_track(const struct pll_step *steps, int count, double step_s, double *phases_rad);
