/* The two settled levels of the modulation, against the track of the modulated cells. */
#pragma once

#include "dsp/measure/estimate.h"
#include "dsp/measure/noise.h"

struct levels {
    struct estimate high_rad;
    struct estimate low_rad;
    struct estimate amplitude;
    double wait_s; /* from an edge to where its level was read */
};

struct levels levels_measure(const struct track *track, const struct burst_noise *noise);

/* How far a level may still have been from its final value, after edges of this length. */
double levels_unsettled_rad(const struct levels *levels, double edge_s, double ringing);
