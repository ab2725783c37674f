/* Finds a preamble: its start, its frequency, its sequences and the sign of Q. */
#pragma once

#include "dsp/gen2/lock.h"

/* From the cheapest to the most sensitive. */
enum gen2_effort {
    GEN2_EFFORT_WIDE,  /* from about 45 dB-Hz, up to 20 kHz off */
    GEN2_EFFORT_QUICK, /* from 37 dB-Hz, up to 5 kHz off */
    GEN2_EFFORT_DEEP,  /* from 30 dB-Hz; it takes about as long as the time that it searches */
    GEN2_EFFORTS,
};

/* The samples must go on for this long after the latest start that is tried. */
#define GEN2_ACQUIRE_TAIL_S 0.28

/* The middle of what a lock was found with, where its start is right whatever the chip rate. */
enum {
    GEN2_ACQUIRED_SYMBOL = 16
};

struct gen2_acquirer;

/* Returns NULL if memory ran out. */
struct gen2_acquirer *gen2_acquirer_create(void);
void gen2_acquirer_destroy(struct gen2_acquirer *acquirer);

/*
 * Tries the first `starts` of the chip filter's samples, or a few more, as the middle of the first
 * chip. The lock counts from the first sample, and from the frequency that the filter is tuned to.
 */
bool gen2_acquire(struct gen2_acquirer *acquirer, const float complex *samples, int starts,
                  enum gen2_effort effort, struct gen2_lock *lock);
