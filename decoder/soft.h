/* Soft-decision decoding of a BCH word, with the probability that the result is wrong. */
#pragma once

#include "decoder/bch.h"

/* Of words believed below this doubt, about 1 in 1,000 is wrong where the signal is weakest. */
#define SOFT_MOST_DOUBT 0.004

/* Faulty firmware and interference do send words of no code. */
#define SOFT_GARBAGE_PRIOR 1e-3

/*
 * Finds the likeliest code word for `llr`, which holds ln(P(1) / P(0)) for each of its bits, and
 * returns the probability that it is not the one sent. `garbage_prior` is the probability, before
 * listening, that what was sent is no code word at all.
 */
double soft_decode(const struct bch_code *code, const float *llr, double garbage_prior,
                   uint8_t *word);
