/*
 * Reads bits from sound that has been through unknown filters: a discriminator, de-emphasis, a
 * speech band-pass. It learns the filter that undoes them from the bits as it now believes them.
 */
#pragma once

#include "dsp/gen1/burst.h"

/* Sound with next to nothing above three times the bit rate. */
struct sound {
    const float *samples;
    int count;
};

/*
 * Learns from the first `taught` of `signs` (+1 or -1), and gives all GEN1_LONG_BITS `outputs`. No
 * output has learnt from its own bit, so a wrong belief cannot confirm itself. Returns the sum of
 * the squared errors of the fit. Places count in samples.
 */
double equalise(struct sound sound, double first_bit, double bit_length, const double *signs,
                int taught, double *outputs);
