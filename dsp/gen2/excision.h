/* Cuts narrow signals, such as carriers and first-generation bursts, out of a spread one. */
#pragma once

#include "dsp/fft.h"

/* Start with zeros. */
struct excision {
    struct fft forward;
    struct fft inverse;
    float *window;
};

/* Returns false if memory ran out. Release it either way. */
bool excision_init(struct excision *excision);
void excision_release(struct excision *excision);

/* Works in place on the output of the chip filter, at two samples a chip. */
void excision_apply(const struct excision *excision, float complex *samples, int count);
