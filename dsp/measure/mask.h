/* The margin of a burst's spectrum under the spurious mask (C/S T.001 2.3.4). */
#pragma once

#include "dsp/measure/estimate.h"
#include "dsp/measure/quiet.h"
#include "dsp/trace.h"

struct mask_inputs {
    const struct spectrum *burst;
    const struct spectrum *sustained;
    const struct quiet *quiet;
    const struct scene *scene;
    double carrier_hz;
    double amplitude; /* of the plain carrier */
    double noise_s;   /* 1 / (C/N0) */
    double loudest_s; /* the same in the noisiest part of the burst; 0 if not known */
};

struct mask_margin {
    struct estimate margin_db; /* the least of limit less level, in what is in view */
    bool whole_band;           /* was in view */
};

/* Adds the traces `spectrum` and `mask`. */
struct mask_margin mask_measure(const struct mask_inputs *inputs, struct traces *traces);

/* Adds those traces for any mask. Only `worst_hz` counts from the carrier, and it may be NaN. */
void mask_draw(struct traces *traces, const struct mask_inputs *inputs,
               double (*limit_dbc)(double apart_hz), double low_hz, double high_hz,
               double worst_hz);
