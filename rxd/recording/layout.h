/* What a recording says about itself, gathered from its header, side file and name. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "rxd/base/utc.h"
#include "rxd/recording/encoding.h"

enum content {
    CONTENT_UNKNOWN,
    CONTENT_IQ,
    CONTENT_AUDIO,
    CONTENT_REAL, /* SigMF's real samples: audio, or radio at an intermediate frequency */
};

/* A figure, NaN until it is known, and where it was found: "the WAV header", say. */
struct fact {
    double value;
    const char *origin;
};

/* A SigMF capture segment. */
struct segment {
    uint64_t first_frame;
    uint64_t header_bytes; /* that come before its samples */
    double center_hz;      /* NaN if not given */
    int64_t time_us;       /* or TIME_UNKNOWN */
    double global_index;   /* NaN if not given */
};

struct layout {
    enum content content;
    struct encoding encoding;
    bool encoding_is_certain; /* it stands in a binary header, and no option overrides it */
    size_t numbers_per_frame; /* a frame is all channels at one instant; I/Q counts as two */
    uint64_t data_bytes;      /* LENGTH_UNKNOWN: to the end of the input */
    bool length_is_doubtful;  /* a WAV's: the samples go on unless another chunk follows */

    struct fact rate_hz;
    struct fact center_hz;
    int64_t start_us; /* or TIME_UNKNOWN */
    const char *start_origin;
    bool start_is_local; /* written in an unknown time zone, and taken in this computer's */

    struct segment *segments; /* in order; owned by the layout */
    size_t segment_count;
};

/* Makes a layout in which nothing is known, and frees what one holds. */
void layout_init(struct layout *layout);
void layout_release(struct layout *layout);

/* Takes `value` if the fact is not yet known and the value is positive and finite. */
void fact_offer(struct fact *fact, double value, const char *origin);

/* Takes the time as the start if it is a real one and none is known yet. */
void layout_offer_start(struct layout *layout, struct civil_time time, int millisecond,
                        bool is_local, const char *origin);
