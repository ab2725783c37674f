/* Finds out what kind of file a recording is, and where in it the samples are. */
#pragma once

#include <stdbool.h>

#include "rxd/base/error.h"
#include "rxd/recording/input.h"
#include "rxd/recording/layout.h"
#include "rxd/recording/notes.h"
#include "rxd/recording/tar.h"

/* What the user has said, which spares the file from having to. */
struct container_hints {
    bool format_and_rate; /* of I/Q: a pipe is not searched for a header, nor a side file needed */
    bool format;
};

/* Start with one that is all zeros, and close it whether or not it opened. */
struct container {
    struct input *input;  /* at the first sample of the current recording */
    struct layout layout; /* of the current recording */
    /* In a SigMF archive, which may hold several recordings: */
    struct tar_member metadata;
    bool has_more;
};

/* `path` may be "-", or either file of a SigMF pair, or their common stem. */
bool container_open(struct container *container, const char *path, struct container_hints hints,
                    struct notes notes, struct error *error);

/* Moves on to the next recording, if `has_more`. */
bool container_next(struct container *container, struct notes notes, struct error *error);

void container_close(struct container *container);
