/* How the power comes on and goes off (C/S T.001 2.3.2). */
#pragma once

#include "dsp/measure/noise.h"
#include "dsp/measure/step.h"
#include "dsp/trace.h"

/* The amplitudes at 10 % and 90 % of the power. */
#define RAMP_LOW_AMPLITUDE  0.316227766
#define RAMP_HIGH_AMPLITUDE 0.948683298

struct ramp_inputs {
    const struct track *track;
    const struct burst_noise *noise;
    double edge_s; /* the length of a phase edge, roughly */
    const struct step_family *family;
};

struct ramp_up {
    struct estimate start_s; /* the 90 % point */
    struct estimate rise_s;
    struct estimate before_dbc;
};

/* Measures the ramp near `near_s`, and adds the trace `power_ramp`. `curve` is room to work in. */
struct ramp_up ramp_measure_up(const struct ramp_inputs *inputs, double near_s, struct curve *curve,
                               struct traces *traces);

/* The falling 90 % point near `near_s`. */
struct estimate ramp_measure_down_s(const struct ramp_inputs *inputs, double near_s,
                                    struct curve *curve);

/* Adds `power_ramp`: from the 90 % point, with as many points as the noise leaves worth showing. */
void ramp_draw(struct traces *traces, const struct curve *curve, double low_s, double high_s);
