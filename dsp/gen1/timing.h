/* Finds where the bits lie: their start and rate together, by likelihood over the whole burst. */
#pragma once

#include "dsp/gen1/acquire.h"
#include "dsp/gen1/burst.h"

/* Amplitudes and noise, as a slot shows them. */
struct levels {
    double carrier;
    double residual; /* the carrier during the data */
    double data;
    double variance; /* in each real or imaginary part */
};

struct timing {
    double first_bit; /* in samples */
    double bit_length;
    bool inverted;
    bool self_test;
    double evidence; /* for there being bits at all, as a natural logarithm of the odds */
    double doubt;    /* the probability that another alignment is the true one */
};

/* A first idea of the levels, which needs no timing. */
struct levels timing_rough_levels(const struct narrowband *narrowband,
                                  const struct acquisition *found);

/* The likeliest timing. A wrong sync word does not keep it from being found. */
struct timing timing_search(const struct narrowband *narrowband, const struct acquisition *found,
                            const struct levels *levels);

/* Moves it to the nearest peak of the likelihood of the first `bit_count` bits. */
void timing_refine(const struct narrowband *narrowband, const struct levels *levels, int bit_count,
                   struct timing *timing);
