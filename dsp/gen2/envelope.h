/* How a second-generation burst's power comes on and goes off. */
#pragma once

#include "dsp/gen2/chips.h"
#include "dsp/measure/step.h"
#include "dsp/trace.h"

/* An end of the burst is looked for this far to each side of where the chips say that it is. */
#define ENVELOPE_REACH_S 0.07

enum burst_end {
    BURST_START,
    BURST_END,
};

struct burst_edge {
    struct estimate time_s;   /* of the 90 % power point; of the last chip seen, if out of reach */
    struct estimate length_s; /* from 10 % to 90 % */
    bool missed;              /* it lies outside the span, or out of reach */
};

/* Room to work in. */
struct envelope_meter {
    struct step_family shapes; /* of ramps */
    struct curve curve;
};

/* `span_s` is the length of what the filter holds. The start adds the trace `power_ramp`. */
struct burst_edge envelope_measure(struct envelope_meter *meter, const struct chip_reading *reading,
                                   const struct chip_filter *filter, double span_s,
                                   enum burst_end end, struct traces *traces);
