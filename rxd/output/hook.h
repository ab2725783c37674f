/* Runs a program for each alert, or for each failed burst, one at a time and in order. */
#pragma once

#include "rxd/output/output.h"
#include "rxd/output/worker.h"

enum hook_event {
    HOOK_ALERT,
    HOOK_FAILURE,
    HOOK_EVENT_COUNT,
};

enum {
    HOOK_MAX_UNLOGGED = 16
};

/* Start with zeros, and end with hook_stop(). */
struct hook {
    struct worker worker;
    const struct output_config *config;
    enum hook_event event;
    int64_t place;
    char *_Atomic unlogged[HOOK_MAX_UNLOGGED]; /* records that wait, or NULL */
    _Atomic uint64_t run;
    _Atomic uint64_t failed;
};

/* `config` must outlive the hook. With no program for the event, no thread is started. */
bool hook_start(struct hook *hook, enum hook_event event, const struct output_config *config,
                struct log *log, struct error *error);

void hook_stop(struct hook *hook);

/* Has the program run for a record that is not in the log. Takes over `json`, which may be NULL. */
void hook_run_unlogged(struct hook *hook, char *json);
