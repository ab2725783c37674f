/* Gathers a homer's sweeps, and fills in its record by the receiver's clock. */
#pragma once

#include "dsp/homer/fold.h"
#include "dsp/homer/keying.h"
#include "rxd/record/record.h"

/* The sweeps that go into one record. All zeros is empty. */
struct homer_tally {
    int sweeps;
    bool upward;
    unsigned caveats;
    struct fold fold;
    struct homer_sum {
        double mean;
        double scatter; /* the sum of squares about the mean */
        struct mean noise_variance;
        struct mean method;
    } sums[SWEEP_FIGURE_COUNT];
};

void homer_tally_add(struct homer_tally *tally, const struct ridge *ridge,
                     const struct sweep *sweep);

/*
 * Makes the record of a tally that holds a sweep, for the time from `from_s` until the homer was
 * last on. Its frequencies count from the band's centre.
 */
void homer_figures_fill(const struct homer_tally *tally, const struct keying *keying, double from_s,
                        struct record *record);
