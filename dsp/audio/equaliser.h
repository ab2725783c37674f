/*
 * Reads bits from sound that has been through unknown filters: a discriminator, de-emphasis, a
 * speech band-pass. It learns the filter that undoes them from the bits as it now believes them.
 */
#pragma once

#include "dsp/audio/sound.h"
#include "dsp/gen1/burst.h"

/*
 * Learns from the first `taught` of `signs` (+1 or -1), and gives all GEN1_LONG_BITS `outputs`. No
 * output has learnt from its own bit, so a wrong belief cannot confirm itself.
 */
void equalise(struct sound sound, double first_bit, double bit_length, const double *signs,
              int taught, double *outputs);
