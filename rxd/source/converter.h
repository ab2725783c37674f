/* Turns a recording's frames into samples that the pipeline takes. */
#pragma once

#include <stddef.h>
#include <stdint.h>

#include "dsp/samples.h"
#include "rxd/recording/layout.h"

enum {
    CONVERTER_MAX_FRAMES = 16384, /* in one run, unless they pass untouched */
};

struct converter;

/*
 * I/Q is taken from the first channel, and audio from the loudest. Real radio samples become
 * complex ones with the negative frequencies removed. Returns NULL when out of memory.
 */
struct converter *converter_create(const struct layout *layout);
void converter_destroy(struct converter *converter);

enum sample_format converter_format(const struct layout *layout);

/* Whether the frames are already samples of that format. */
bool converter_passes_untouched(const struct layout *layout);

/* Returns the samples, which last until the next run, and sets `*count` to how many there are. */
const void *converter_run(struct converter *converter, const uint8_t *frames, size_t *count);
