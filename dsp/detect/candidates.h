/* Tones that have come on and may be bursts, waiting until the rest of each has arrived. */
#pragma once

#include "dsp/detect/detector.h"

enum {
    CANDIDATES_MAX = 256,
    CANDIDATES_MAX_DELAY = 6, /* frames for which one may wait for a stronger */
};

/* All zeros is empty. */
struct candidates {
    int count;
    struct peak items[CANDIDATES_MAX]; /* each from the frame in which it was strongest */
    uint64_t seen;
    uint64_t shed; /* for want of room */
};

/* Adds the rising peaks of a frame. */
void candidates_add(struct candidates *candidates, const struct peaks *peaks);

/*
 * Takes out the strongest candidate up to `last_frame`, unless it should wait for a stronger one
 * just after: a burst must be known before its sidebands and images. False if none is ready.
 */
bool candidates_take(struct candidates *candidates, int64_t last_frame, struct peak *taken);

void candidates_remove(struct candidates *candidates, int index);

/* Removes those that came on with `stronger`, too near to it and too weak to be read beside it. */
void candidates_remove_hidden(struct candidates *candidates, const struct peak *stronger);

/* The frame of the earliest, or INT64_MAX. */
int64_t candidates_first_frame(const struct candidates *candidates);
