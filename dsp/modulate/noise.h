/* Seeded white Gaussian noise, at a few nanoseconds a sample. */
#pragma once

#include "dsp/modulate/emission.h"

/* No sample's magnitude is more than this many times the root of the noise power. */
#define NOISE_CREST_FACTOR 3.23

struct noise;

/* `power` is over the whole stream, with full scale as 1. Returns NULL if memory runs out. */
struct noise *noise_create(double power, uint64_t seed);
void noise_destroy(struct noise *noise);

/* The power of the noise that gives a carrier of `power_dbfs` this C/N0. */
double noise_power(double power_dbfs, double cn0_dbhz, double rate_hz);

/* Overwrites the canvas. A sample depends only on the seed and on its number in the stream. */
void noise_fill(const struct noise *noise, const struct canvas *canvas);
