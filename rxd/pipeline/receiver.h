/* A source feeding a pipeline: what the daemon, scan, verify and calibrate all run. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

#include "rxd/base/error.h"
#include "rxd/pipeline/pipeline.h"
#include "rxd/source/source.h"

/* The configurations are copied. Sink and notes are called only within create, turn and finish. */
struct receiver_setup {
    const struct source_config *source;
    const struct pipeline_config *pipeline;
    const struct reference_config *reference;
    const struct judge_config *judge;
    struct pipeline_sink sink; /* also gets the gaps and outages */
    struct notes notes;
    bool wait_for_radio; /* try a missing or lost radio for ever, rather than fail */
};

enum receiver_result {
    RECEIVER_RUNNING,
    RECEIVER_ENDED,
    RECEIVER_FAILED,
};

enum source_state {
    SOURCE_STATE_STARTING, /* no sample has come yet, and nothing has gone wrong */
    SOURCE_STATE_RECEIVING,
    SOURCE_STATE_AWAY, /* the radio is absent, unplugged or stalled, and is being tried again */
    SOURCE_STATE_ENDED,
    SOURCE_STATE_FAILED,
    SOURCE_STATE_NONE, /* the source is "none", which only a daemon may have */
};

struct receiver_status {
    enum source_state state;
    struct error reason; /* why it is away or has failed; otherwise empty */
    struct stream stream;
    struct pipeline_status pipeline;
    double progress;       /* through a file, from 0 to 1; NaN if its length is not known */
    uint64_t samples_lost; /* in gaps; outages are not counted */
    uint64_t gaps;
    uint64_t outages;
    uint64_t reopens; /* how often the radio has come back */
    bool behind;
    bool clock_unsynchronised;
};

/* "starting", "receiving", "away", "ended", "failed" or "none". */
const char *source_state_name(enum source_state state);

struct receiver;

/*
 * Returns NULL for a wrong setting or an unreadable file. A radio is opened in the background, so
 * that trouble with it shows in receiver_turn.
 */
struct receiver *receiver_create(const struct receiver_setup *setup, struct error *error);
void receiver_destroy(struct receiver *receiver);

/*
 * Waits at most about SOURCE_WAIT_MS for samples and feeds them to the pipeline. Once it has said
 * ENDED or FAILED, every record has been handed over and further turns say the same at once.
 */
enum receiver_result receiver_turn(struct receiver *receiver, struct error *error);

/* Ends reception early, and hands over the records that are still held. */
void receiver_finish(struct receiver *receiver);

/* The state after the latest turn. Any thread may call this. */
void receiver_get_status(struct receiver *receiver, struct receiver_status *status);
