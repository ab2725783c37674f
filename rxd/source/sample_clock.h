/*
 * Ties a radio's count of samples to the monotonic clock, and finds the samples that it lost
 * without saying so.
 *
 * A block's lag is its time of arrival less the count at its end. A delay on the way only ever adds
 * to the lag and is soon made up, so the least lag tells when the samples were taken. A loss raises
 * the lag for good.
 */
#pragma once

#include <stdbool.h>

/* Set `threshold_s` and leave the rest zero. */
struct sample_clock {
    double threshold_s; /* the smallest rise of the lag that is taken for a loss */
    bool started;
    double end_s;       /* of the latest block */
    double usual_lag_s; /* follows the lag quickly, so that only a step stands out */
    double least_lag_s; /* follows it slowly, so that jitter does not move times */
};

/* Whether a block is late enough for a loss, which the blocks after it must then decide. */
bool sample_clock_is_late(const struct sample_clock *clock, double lag_s);

/*
 * The time lost just before a late block, given the least lag of it and those soon after it.
 * 0 if it was only delayed, or if the loss comes after it.
 */
double sample_clock_loss(const struct sample_clock *clock, double lag_s, double least_ahead_s);

/* Takes in a block, with the loss found before it. Returns when its end was sampled. */
double sample_clock_advance(struct sample_clock *clock, double end_s, double lag_s, double lost_s);
