/* The bytes of a file or a pipe, with a look ahead so that headers can be recognised in either. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <sys/types.h>

#include "rxd/base/error.h"

#define LENGTH_UNKNOWN UINT64_MAX

enum {
    INPUT_CAPACITY = 1 << 20, /* the furthest look ahead */
};

/* Stands between the file and the buffer, for compressed sound. */
struct input_decoder {
    ssize_t (*read)(void *context, void *bytes, size_t size);
    void (*destroy)(void *context);
    void *context;
};

struct input {
    char *name; /* for messages */
    int fd;
    uint64_t size;     /* LENGTH_UNKNOWN for a pipe, which cannot go back */
    uint64_t position; /* of `bytes` in the file */
    const uint8_t *bytes;
    size_t available; /* at `bytes` */
    bool ended;       /* nothing follows what is available */
    int failure;      /* the errno that ended it, or 0 */
    struct input_decoder decoder;
    uint8_t *buffer;
};

/* "-" is standard input. */
struct input *input_open(const char *path, struct error *error);
void input_close(struct input *input);

/* Waits until `size` bytes are available. False if the input ends first. */
bool input_peek(struct input *input, size_t size);

/*
 * Reads once towards `size` available bytes, waiting at most `wait_ms`. If that is negative it
 * waits for ever, and a signal ends the input. It leaves `bytes` aligned for any type.
 */
void input_fill(struct input *input, size_t size, int wait_ms);

/* Moves to `position`, which in a pipe must lie ahead. False if the input ends first. */
bool input_seek(struct input *input, uint64_t position);
bool input_skip(struct input *input, uint64_t size);

/* Copies what is left of a pipe to a temporary file, so that it can seek. */
bool input_make_seekable(struct input *input, struct error *error);

/* From here on the input is what `decoder` gives, and it cannot go back. */
void input_decode_with(struct input *input, struct input_decoder decoder);
