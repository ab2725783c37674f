/* As much of POSIX.1-2001 tar as SigMF archives need. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

#include "rxd/recording/input.h"

enum {
    TAR_BLOCK_SIZE = 512,
    TAR_PATH_SIZE = 1024,
};

struct tar_member {
    char path[TAR_PATH_SIZE];
    uint64_t position; /* of its first byte */
    uint64_t size;
};

bool tar_recognise(struct input *input);

/* Finds the regular file that follows `member`; a zeroed member finds the first. */
bool tar_next(struct input *input, struct tar_member *member);

/* The header of the regular file FOLDER/NAME. Names are cut to the 99 bytes that fit. */
void tar_make_header(uint8_t bytes[TAR_BLOCK_SIZE], const char *folder, const char *name,
                     uint64_t size, int64_t modified_s);

/* The zeros that must follow a member of `size` bytes. */
size_t tar_padding(uint64_t size);
