/* When the edges come: a straight line through the times of all that swing the whole way. */
#pragma once

#include "dsp/measure/estimate.h"
#include "dsp/measure/noise.h"

struct edge {
    int cell;      /* the one that it begins */
    int direction; /* +1 rising, -1 falling */
    double time_s;
};

struct bit_clock {
    struct estimate bit_rate_bps;
    double skew_s;        /* rising edges come this much after their cell begins, falling before */
    double start_sigma_s; /* of the time of the first bit */
    double jitter_s;      /* RMS error of the times below, beyond a constant */
    bool slipped;         /* the edges are far from any one line, as when samples are lost */
    int count;
    struct edge edges[2 * GEN1_LONG_BITS + 32];
};

/* Times the edges and moves the track's cells onto them. False if there are too few. */
bool bit_clock_fit(struct bit_clock *clock, struct track *track, const struct burst_noise *noise);
