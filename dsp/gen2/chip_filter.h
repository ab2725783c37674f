/*
 * The filter that matches a chip, read at any instant, so that every sample rate serves alike. It
 * is a root-raised cosine, which loses 0.45 dB on half-sine and square chips.
 */
#pragma once

#include "dsp/measure/baseband.h"

struct chip_filter;

/* For spans of up to `longest_s`. Returns NULL if memory ran out. */
struct chip_filter *chip_filter_create(double rate_hz, double longest_s);
void chip_filter_destroy(struct chip_filter *filter);

/* Takes a copy of the span, with `carrier` brought to 0 Hz. */
void chip_filter_tune(struct chip_filter *filter, const struct span *span, struct chirp carrier);

/*
 * Reads `count` instants, `step_s` apart. Outside the span the signal counts as zero. A matching
 * chip gives its arm's RMS amplitude, and white noise the power that it has in the chip rate.
 */
void chip_filter_read(const struct chip_filter *filter, double first_s, double step_s, int count,
                      float complex *out);
