/* Finds the whole sweeps on a ridge, each from one flyback to the next, and measures them. */
#pragma once

#include "dsp/homer/ridge.h"

enum {
    SWEEPS_MAX = 40
};

enum sweep_figure {
    SWEEP_CARRIER_HZ, /* from the centre of the band */
    SWEEP_LOW_HZ,
    SWEEP_HIGH_HZ,
    SWEEP_PERIOD_S,
    SWEEP_FIGURE_COUNT,
};

struct sweep_reading {
    double value;
    double noise;  /* a standard deviation that more sweeps average away */
    double method; /* and one that they do not */
};

struct sweep {
    double start_s; /* from the channel's first sample */
    int first;      /* the frames that see neither flyback */
    int last;
    bool upward;
    double carrier_amplitude;
    double tone_amplitude;
    double noise_density;
    struct sweep_reading readings[SWEEP_FIGURE_COUNT];
};

/* In order of time, and all in one direction. */
struct sweeps {
    int count;
    struct sweep items[SWEEPS_MAX];
};

void sweeps_find(const struct ridge *ridge, struct sweeps *sweeps);

/* Whether they are alike and fill the carrier's time, which those that speech makes do not. */
bool sweeps_are_a_homer(const struct ridge *ridge, const struct sweeps *sweeps);

/* Whether a frame's tone is the sweep's, and no peak of noise. */
bool sweep_holds(const struct ridge_frame *frame);
