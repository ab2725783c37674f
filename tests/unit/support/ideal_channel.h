/* Code words through white noise, as a receiver with perfect synchronisation would see them. */
#pragma once

#include "decoder/bch.h"

/* Draws a random code word and its llrs at this Eb/N0, as a ratio. `seed` is for erand48(). */
void ideal_channel(const struct bch_code *code, double ebn0, unsigned short seed[3], uint8_t *word,
                   float *llr);
