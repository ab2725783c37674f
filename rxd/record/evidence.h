/* What stands behind a record: the burst's samples and the curves drawn from them. */
#pragma once

#include <stdint.h>

#include "dsp/samples.h"
#include "dsp/trace.h"

struct evidence {
    const struct traces *traces;
    struct span span; /* the burst with a margin each side; empty for audio */
    double center_hz; /* of the span, by the receiver's uncorrected clock; NaN if not known */
    int64_t start_us; /* UTC of its first sample, or TIME_UNKNOWN */
};
