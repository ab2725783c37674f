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

/* Room to work in. */
struct timing_scratch {
    float one[2 * CHANNEL_SAMPLES]; /* how well a bit that starts at each sample fits */
    float zero[2 * CHANNEL_SAMPLES];
    float either[2 * CHANNEL_SAMPLES];
    float lead_in[CHANNEL_SAMPLES];
    float best[4][CHANNEL_SAMPLES / 2];
    float best_length[4][CHANNEL_SAMPLES / 2];
};

/* A first idea of the levels, which needs no timing. */
struct levels timing_rough_levels(const struct narrowband *narrowband,
                                  const struct acquisition *found);

/* The likeliest timing, to a sample. A wrong sync word does not keep it from being found. */
struct timing timing_search(const struct narrowband *narrowband, const struct acquisition *found,
                            const struct levels *levels, struct timing_scratch *scratch);

/* Moves it to the nearest peak of the likelihood of the first `bit_count` bits. */
void timing_refine(const struct narrowband *narrowband, const struct levels *levels, int bit_count,
                   struct timing *timing);
