/* A burst's bits as likelihoods: what a demodulator hands to the decoder. */
#pragma once

#include <math.h>

#include "dsp/gen1/burst.h"

struct gen1_soft {
    /* ln(P(1) / P(0)) of each bit, with the sense put right; 0 for one that was not received. */
    float llr[GEN1_LONG_BITS];
    double strength; /* the mean size of an llr: 8 at 30 dB-Hz, 80 at 40 */
    int bit_count;   /* those on the air, as far as can be told */
    bool self_test;  /* that sync fits the better */
    double doubt;    /* the probability that the bits are shifted, or their sense is wrong */
    bool start_missed;
    bool end_missed;
};

/* ln(cosh(x)): how well a bit of unknown value explains a signal whose llr is 2 x. */
static inline double log_cosh(double x)
{
    x = fabs(x);
    return x - M_LN2 + (x < 10 ? log1p(exp(-2 * x)) : 0);
}
