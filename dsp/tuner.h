/*
 * Brings a part of a stream down to 0 Hz and a lower rate, by fast convolution.
 *
 * Output sample n stands at the instant of input sample n * decimation: the filter's delay is
 * taken out. The shift in frequency is exact, so it adds nothing to a measured frequency. The
 * output does not depend on how the input is cut into blocks.
 */
#pragma once

#include "dsp/convert.h"
#include "dsp/samples.h"

/* The output is flat to 0.001 dB this far each side of 0 Hz, as a share of its rate. */
#define TUNER_FLAT_SHARE 0.41

/* Receives each block of output, and the faults of the input that went into it. */
typedef void tuner_output(void *context, struct span block, struct sample_faults faults);

struct tuner;

/*
 * Decimates by a whole number, to `min_rate_hz` or a little more. An input of less than twice
 * that rate is passed on as it is, without a shift. Returns NULL if memory ran out.
 */
struct tuner *tuner_create(enum sample_format format, double rate_hz, double offset_hz,
                           double min_rate_hz, tuner_output *output, void *context);
void tuner_destroy(struct tuner *tuner);

double tuner_rate_hz(const struct tuner *tuner);

/* The input frequency that comes out at 0 Hz: the nearest to `offset_hz` that is exact. */
double tuner_offset_hz(const struct tuner *tuner);

/* How many more samples will bring the next block of output. */
size_t tuner_wanted(const struct tuner *tuner);

void tuner_feed(struct tuner *tuner, const void *samples, size_t count);

/* Puts out what is still held, and is then as new. */
void tuner_flush(struct tuner *tuner);
