/* chip filter -> excision -> acquisition, and then -> despreader -> slicer */
#pragma once

#include "dsp/gen2/acquire.h"
#include "dsp/gen2/chip_filter.h"
#include "dsp/gen2/slicer.h"

/* The longest time that one search for a start may cover. */
#define GEN2_LONGEST_SEARCH_S 0.7

struct gen2_demodulator;

/* It borrows `filter`, and tunes it as it needs. Returns NULL if memory ran out. */
struct gen2_demodulator *gen2_demodulator_create(struct chip_filter *filter);
void gen2_demodulator_destroy(struct gen2_demodulator *demodulator);

/*
 * Looks for a burst near `carrier_hz` that starts in the first `within_s` of the span, with each
 * effort from `least` to `most` in turn. The span should go on for GEN2_ACQUIRE_TAIL_S more.
 * A strong burst may be found by its skirt; the lock is then on its carrier all the same.
 */
bool gen2_find(struct gen2_demodulator *demodulator, const struct span *span, double carrier_hz,
               double within_s, enum gen2_effort least, enum gen2_effort most,
               struct gen2_lock *lock);

/* Reads the bits of a burst that was found, and refines its lock. */
void gen2_demodulate(struct gen2_demodulator *demodulator, const struct span *span,
                     struct gen2_lock *lock, struct gen2_soft *soft);
