/* Despreads a burst's symbols at the delay that suits them best, whatever its chip rate. */
#pragma once

#include "dsp/gen2/lock.h"

enum {
    /* Samples that are needed on each side of the burst. A chip rate 150 ppm off stays in them. */
    DESPREADER_MARGIN = 16,
    DESPREADER_SAMPLES = 2 * GEN2_CHIPS + 2 * DESPREADER_MARGIN,
};

/* Each symbol is scaled by its weight, which is below 1 where there is more noise than usual. */
struct symbols {
    double complex values[GEN2_ARMS][GEN2_SYMBOLS]; /* both arms at the carrier's phase */
    double weights[GEN2_SYMBOLS];                   /* 0 for one that was not received */
    double noise;                                   /* the variance of one of weight 1 */
};

/* Room to work in. */
struct despreader {
    struct gen2_chips sequences;
    float complex sums[GEN2_ARMS][GEN2_SYMBOLS][2 * DESPREADER_MARGIN];
};

/*
 * Takes the chip filter's samples, with the middle of the first chip at DESPREADER_MARGIN, and
 * sets the lock's delay.
 */
void despread(struct despreader *despreader, const float complex *samples, struct gen2_lock *lock,
              struct symbols *symbols);
