/* Rise time, fall time and symmetry, from the mean of all edges of each direction. */
#pragma once

#include "dsp/measure/bit_clock.h"
#include "dsp/measure/levels.h"
#include "dsp/measure/step.h"
#include "dsp/trace.h"

struct edge_figures {
    struct estimate rise_s;
    struct estimate fall_s;
    struct estimate symmetry;
    struct estimate first_edge_s; /* when it passes half of its level */
    double ringing; /* what may be left where the levels were read, as a fraction of the swing */
};

/* What the edges are measured from. */
struct edge_inputs {
    const struct track *track;
    const struct burst_noise *noise;
    const struct bit_clock *clock;
    const struct levels *levels;
    struct estimate step_rad; /* carrier_phase_step(), or a guess at it */
    const struct step_family *family;
};

/* Adds the traces `rising_edge` and `falling_edge`. `curve` is room to work in. */
struct edge_figures edges_measure(const struct edge_inputs *inputs, struct curve *curve,
                                  struct traces *traces);
