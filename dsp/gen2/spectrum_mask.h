/* The margin of a second-generation burst's mean spectrum under the mask of C/S T.018. */
#pragma once

#include "dsp/measure/mask.h"

/*
 * As mask_measure(), but `burst` is the RMS over the whole burst, `sustained` the least RMS of its
 * parts, and `amplitude` the root of its power. The whole band is 50 kHz to each side.
 */
struct mask_margin gen2_mask_measure(const struct mask_inputs *inputs, struct traces *traces);
