/* Where the bursts come from: a source of one's own, or the log of a daemon that has it. */
#pragma once

#include "rxd/pipeline/receiver.h"
#include "rxd/settings/settings.h"

/* By this long after a burst began, its record has come. */
#define LISTENER_DELAY_S 5.0

struct listener_setup {
    const struct settings *settings;
    const struct judge_config *judge;
    bool follows_log;
    int64_t from_us;   /* of the log's bursts; TIME_UNKNOWN for those that are still to come */
    bool keeps_log;    /* with a source of its own */
    double patience_s; /* for a pipe to begin */

    /* `time_s` is when it began, on the clock of listener_now_s(). */
    void (*record)(void *context, const struct record *record, double time_s);
    void (*incident)(void *context, const struct incident *incident, double time_s);
    void *context;
};

enum listener_kind {
    LISTENER_LIVE,
    LISTENER_PIPE,
    LISTENER_FILE, /* its length is known */
};

struct listener;

/* Returns NULL, with the reason in `error`, on failure. */
struct listener *listener_open(const struct listener_setup *setup, struct error *error);
void listener_close(struct listener *listener);

/* As receiver_turn(). A log never ends. */
enum receiver_result listener_turn(struct listener *listener, struct error *error);

/* Hands over the records that are still held. */
void listener_finish(struct listener *listener);

enum listener_kind listener_kind(const struct listener *listener);

/* Whether a daemon that is followed has been receiving from `since_s` until about now. */
bool listener_was_awake(const struct listener *listener, double since_s);

/* Whether the log holds records that the next turn will hand over. */
bool listener_has_backlog(const struct listener *listener);

/* Seconds listened to so far: of samples, or of the clock when following a log. */
double listener_now_s(const struct listener *listener);

/* The same, and also any time for which a pipe or a radio has given nothing. */
double listener_waited_s(const struct listener *listener);
