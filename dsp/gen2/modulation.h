/* The figures of a burst's carrier, chip clock and symbols. The methods are our own. */
#pragma once

#include "dsp/gen2/chips.h"
#include "dsp/measure/estimate.h"
#include "dsp/trace.h"

struct chip_clock {
    struct estimate rate_cps; /* the mean */
    struct estimate drift_cps_per_s;
};

struct modulation {
    struct estimate frequency_hz; /* in the middle of the preamble */
    struct estimate frequency_change_hz;
    struct chip_clock burst;
    struct chip_clock preamble;
    struct estimate iq_offset_chips;
    struct estimate iq_imbalance_percent;
    struct estimate evm_percent;
};

/* The delay that fits the symbols best. */
struct chip_delay modulation_delay(const struct chip_reading *reading);

/* Adds the trace `frequency`. */
struct modulation modulation_measure(const struct chip_reading *reading, struct traces *traces);
