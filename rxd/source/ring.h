/* A bounded queue of sample blocks, from one thread that writes to one that reads. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

struct ring_block {
    const void *bytes;
    size_t size;
    double arrival_s; /* on the monotonic clock */
    double end_s;     /* the radio's count of samples at its end, in seconds */
    double dropped_s; /* what did not fit in the ring just before it */
    bool broken;      /* the driver says that samples are missing before it */
    bool ahead;       /* it came faster than any radio could send it */
};

struct ring;

struct ring *ring_create(size_t capacity);
void ring_destroy(struct ring *ring);

/* Uses no more than `size` bytes from now on. The ring must be empty. */
void ring_limit(struct ring *ring, size_t size);

/* Copies the block and its bytes. False if there is no room within `wait_ms`. */
bool ring_push(struct ring *ring, const struct ring_block *block, int wait_ms);

/* The block `index` places from the oldest. False if it has not come within `wait_ms`. */
bool ring_peek(struct ring *ring, size_t index, struct ring_block *block, int wait_ms);

/* Frees the oldest block. */
void ring_pop(struct ring *ring);

/* From 0 to 1. */
double ring_fullness(struct ring *ring);
