/* The thread of one output, which sleeps until the log grows. */
#pragma once

#include <pthread.h>
#include <stdatomic.h>

#include "rxd/base/error.h"
#include "rxd/log/log.h"

#define WORKER_RETRY_S 1.0

/* Start with zeros. */
struct worker {
    struct log *log; /* NULL until started */
    struct log_listener listener;
    pthread_t thread;
    int wake_fd;
    atomic_bool stopping;
    struct error trouble; /* the last that was told */
};

bool worker_start(struct worker *worker, struct log *log, void *(*work)(void *context),
                  void *context, struct error *error);

/* Asks the thread to end, and waits for it. It does nothing if there is none. */
void worker_stop(struct worker *worker);

/* Ends its wait, as a log that has grown does. */
void worker_wake(struct worker *worker);

/* The rest is for the thread itself. */
bool worker_is_stopping(struct worker *worker);

/* Sleeps until the log has grown, for at most `timeout_s`. Says whether it has. */
bool worker_wait(struct worker *worker, double timeout_s);

/* Sleeps whatever the log does. Both end early at a stop. */
void worker_sleep(struct worker *worker, double seconds);

/* Tells the operator, unless it adds nothing to the last trouble. NULL says that it is over. */
void worker_tell(struct worker *worker, const struct error *trouble);

/* Calls `step` now and whenever the log grows, and again soon if it fails, until the stop. */
void worker_follow(struct worker *worker, bool (*step)(void *context, struct error *error),
                   void *context);

/* Gives the place saved under `name`, or else saves `first_id` as the place and gives that. */
bool resume_place(struct log *log, const char *name, int64_t first_id, int64_t *id,
                  struct error *error);
