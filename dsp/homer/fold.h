/* The envelope over one cycle of the tone, averaged over many cycles of every pitch. */
#pragma once

#include "dsp/homer/sweep.h"
#include "dsp/measure/estimate.h"
#include "dsp/statistics.h"

enum {
    FOLD_BINS = 96
};

/* All zeros is empty. */
struct fold {
    double complex sums[FOLD_BINS]; /* bin 0 starts at the crest of the fundamental */
    double counts[FOLD_BINS];
    double across_squares; /* of the samples' parts that are at right angles to the carrier */
    double duration_s;
    struct mean noise_density;
    struct mean phase_variance;
    struct mean blur; /* the tone's frequency over the channel's half width */
};

struct envelope_figures {
    struct estimate peak_dbfs;
    struct estimate depth; /* (crest - trough) / (crest + trough) */
    struct estimate duty;  /* the share of a cycle above the level midway between them */
    double cn0_dbhz;       /* of the peak */
};

void fold_add(struct fold *fold, const struct ridge *ridge, const struct sweep *sweep);

/* The fold must hold a sweep. What its shape does not show is NaN. */
struct envelope_figures fold_measure(const struct fold *fold);
