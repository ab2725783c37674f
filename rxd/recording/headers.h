/* The headers and side files of SDR programs. Each reader fills in what it finds. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

#include "rxd/base/error.h"
#include "rxd/recording/input.h"
#include "rxd/recording/layout.h"
#include "rxd/recording/notes.h"

enum {
    MAX_CHANNELS = 64
};

/* These look at the start of the input, and move nothing. */
bool wav_recognise(struct input *input);
bool sdriq_recognise(struct input *input);
bool sound_recognise(struct input *input);

/*
 * These leave the input at the first sample. A WAV that is compressed gets no encoding from
 * wav_read, and is for sound_read, which has libsndfile decode the input from then on.
 */
bool wav_read(struct input *input, struct layout *layout, struct notes notes, struct error *error);
bool sdriq_read(struct input *input, struct layout *layout, struct error *error);
bool sound_read(struct input *input, struct layout *layout, struct error *error);

/* Whether the next `size` bytes of a WAV are followed by another chunk, or by nothing. */
bool wav_samples_end_after(struct input *input, size_t size);

/* The `auxi` chunk of a WAV, binary or XML. */
void auxi_read(const uint8_t *chunk, size_t size, struct layout *layout);

/* The text of a PortaPack's NAME.TXT. `name` is for messages. */
bool portapack_read(const char *text, const char *name, struct layout *layout, struct error *error);

/* The text of a .sigmf-meta. */
struct sigmf_extras {
    char dataset[256]; /* the samples' file if it is not the .sigmf-data, or "" */
    uint64_t trailing_bytes;
};
bool sigmf_read(const char *text, const char *name, struct layout *layout,
                struct sigmf_extras *extras, struct error *error);
