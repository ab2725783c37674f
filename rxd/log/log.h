/*
 * The burst log: one SQLite file, the one source of truth. Any number of threads may use one
 * `struct log` at once. Readers never wait for a writer, and see only what is on the disk.
 *
 * Its verbs are in records.h, beacons.h, incidents.h, evidence.h, runs.h and places.h. Those that
 * write wait for the disk, so reception goes through writer.h.
 */
#pragma once

#include <limits.h>
#include <stdbool.h>
#include <stdint.h>

#include "rxd/base/error.h"

struct log_config {
    char path[PATH_MAX];
    double evidence_mb; /* the cap on traces and samples; 0 keeps none */
    double keep_days;   /* 0 keeps records for good */
};

enum log_access {
    LOG_READ,  /* the log must exist */
    LOG_AMEND, /* also runs and marks, beside its owner; makes the log if there is none */
    LOG_OWN,   /* everything; makes the log if there is none, and refuses a second owner */
};

struct log;

/*
 * Returns NULL, with the reason in `error`, on failure. A file that is damaged, is no log or comes
 * from a newer version is refused untouched.
 */
struct log *log_open(const struct log_config *config, enum log_access access, struct error *error);
void log_close(struct log *log);

/* A random name that the log was given when it was made. */
const char *log_name(const struct log *log);

/* Hears of every record and incident that is committed through this `struct log`. */
struct log_listener {
    void (*committed)(void *context); /* called in the writing thread: it must only signal */
    void *context;
    struct log_listener *next; /* the log's own */
};

/* The listener stays the caller's. It is not called once log_unlisten() has returned. */
void log_listen(struct log *log, struct log_listener *listener);
void log_unlisten(struct log *log, struct log_listener *listener);

/* The ids of the latest record and incident, or 0. Ids only grow and are never used again. */
struct log_ends {
    int64_t record_id;
    int64_t incident_id;
};

bool log_get_ends(struct log *log, struct log_ends *ends, struct error *error);

/* Writes a checked copy of the log as it is at one instant. It refuses a `path` that exists. */
bool log_backup(struct log *log, const char *path, struct error *error);
