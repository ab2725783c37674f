/* The thread that opens a radio, copies its samples into a ring, and opens it again when lost. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

#include "rxd/source/ring.h"
#include "rxd/source/source.h"

struct capture;

/* How to drive one kind of radio. All but `interrupt` are called on the capture thread. */
struct radio_kind {
    enum sample_format format;
    double smallest_loss_s; /* that can be told from a delay */
    /* `stream` comes with the rate and centre wanted, and leaves with those reached. */
    void *(*open)(const char *argument, const struct source_config *config, struct notes notes,
                  struct stream *stream, struct error *error);
    /* Calls capture_deliver until capture_must_stop, or until it fails and fills `error`. */
    void (*run)(void *device, struct capture *capture, struct error *error);
    /* Optional: makes `run` return, if it cannot ask often enough. Called until it has. */
    void (*interrupt)(void *device);
    void (*close)(void *device);
};

/* For the kinds of radio. */

/* The bytes to deliver at a time: about 64 ms of samples, and a multiple of 512. */
size_t capture_block_size(const struct stream *stream);

/* `broken` says that samples are missing before these. */
void capture_deliver(struct capture *capture, const void *bytes, size_t size, bool broken);
bool capture_must_stop(struct capture *capture);

/* For the one thread that reads. */

/* Returns NULL if the thread cannot be started. `wanted` is the stream to ask the radio for. */
struct capture *capture_start(const struct radio_kind *kind, const char *argument,
                              const struct source_config *config, const struct stream *wanted,
                              struct error *error);
void capture_stop(struct capture *capture);

struct ring *capture_ring(struct capture *capture);

/* What the radio gives since it was last opened. */
struct stream capture_stream(struct capture *capture);

/* Hands on the notes that the thread has made. Each is said once, however often it is made. */
void capture_say_notes(struct capture *capture, struct notes notes);

/* Gives up on a radio that is open but sends nothing. */
void capture_abandon(struct capture *capture, const struct error *reason);

enum capture_state {
    CAPTURE_OPENING,
    CAPTURE_RUNNING,
    CAPTURE_LOST, /* said once for each failure, and only when the ring is empty */
};

/* A lost radio is not opened again until this has said so and filled `reason`. */
enum capture_state capture_poll(struct capture *capture, struct error *reason);
