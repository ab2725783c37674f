/* From a radio's numbers to complex floats, noting what is wrong with them. */
#pragma once

#include "dsp/samples.h"

struct sample_faults {
    size_t clipped; /* I or Q values that stand at the converter's limit */
    size_t invalid; /* samples that are NaN, infinite or absurdly large; they become zero */
};

/* Converts `count` samples. `in` need not be aligned. Sound becomes the real part. */
struct sample_faults convert_samples(enum sample_format format, const void *in, size_t count,
                                     float complex *out);
