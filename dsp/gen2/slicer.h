/* From despread symbols to the likelihood of each bit. */
#pragma once

#include "dsp/gen2/despreader.h"

#define GEN2_SURE_DBHZ 38.0 /* from here on, noise makes no wrong bit */

struct gen2_soft {
    float llr[GEN2_BITS];    /* ln(P(1) / P(0)); 0 for a bit that was not received */
    bool is_sure[GEN2_BITS]; /* too strong to be the channel's error */
    double cn0_dbhz;         /* without narrow signals; it never reads much over 47 */
};

/* Refines the lock's carrier too. The symbols must have been despread on that carrier. */
void gen2_slice(const struct symbols *symbols, struct gen2_lock *lock, struct gen2_soft *soft);
