/* The daemon's dealings with whoever runs it: signals, and systemd's notices and watchdog. */
#pragma once

#include "rxd/base/error.h"

struct supervisor {
    double feed_interval_s; /* 0 where there is no watchdog */
    double fed_s;           /* on the monotonic clock */
};

/* Takes over the signals. Call it before any thread starts. */
bool supervisor_init(struct supervisor *supervisor, struct error *error);

/* True once SIGTERM, SIGINT or SIGHUP has come. */
bool supervisor_wants_stop(void);

/* These do nothing outside systemd. */
void supervisor_say_ready(const char *url);
void supervisor_say_stopping(void);

/* Only the thread that turns the pipeline may call this, so that a hang there ends the daemon. */
void supervisor_feed_watchdog(struct supervisor *supervisor);
