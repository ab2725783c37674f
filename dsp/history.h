/* The last few seconds of a stream, addressed by sample number, so that a search can go back. */
#pragma once

#include <stdint.h>

#include "dsp/convert.h"
#include "dsp/samples.h"

struct history;

/* Keeps at least `capacity` samples. Returns NULL if memory ran out. */
struct history *history_create(size_t capacity);
void history_destroy(struct history *history);

/* Forgets everything: the next sample is number 0. */
void history_reset(struct history *history);

void history_append(struct history *history, struct span block, struct sample_faults faults);

/* The number that the next sample will have. */
int64_t history_end(const struct history *history);

/* Copies `count` samples. Those before the stream, no longer kept or yet to come are zeros. */
void history_read(const struct history *history, int64_t first, size_t count, float complex *out);

/* The faults of the input in about that stretch. */
struct sample_faults history_faults(const struct history *history, int64_t first, size_t count);
