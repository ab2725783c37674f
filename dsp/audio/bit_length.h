/* Measures the bit rate in sound, whatever the receiver has done to the shape of a bit. */
#pragma once

#include "dsp/audio/sound.h"
#include "dsp/measure/estimate.h"

/* Improves on `bit_length`, from the first `count` of `signs` (+1 or -1). */
struct estimate audio_bit_length(struct sound sound, double first_bit, double bit_length,
                                 const double *signs, int count);
