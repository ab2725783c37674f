/* A thread and a bounded queue in front of the log, so that reception never waits for the disk. */
#pragma once

#include "rxd/log/log.h"
#include "rxd/pipeline/pipeline.h"

enum {
    LOG_WRITER_QUEUE_LIMIT = 10000 /* records and incidents */
};

enum log_pace {
    LOG_NEVER_WAIT, /* for a radio */
    LOG_WAIT,       /* for a file: the sink waits for a slow disk, though not for a failing one */
};

struct log_health {
    bool ok;
    struct error problem; /* when not ok */
    int queued;
    uint64_t records; /* committed since the start */
    uint64_t incidents;
    uint64_t dropped;          /* records and incidents that found the queue full */
    uint64_t evidence_dropped; /* records that were kept without their traces and samples */
    uint64_t failed_writes;
};

struct log_writer;

/* `log` must outlive the writer. Returns NULL, with the reason in `error`, on failure. */
struct log_writer *log_writer_create(struct log *log, enum log_pace pace, struct error *error);

/* Tries once more to write what waits. Returns false, and says how many, if any were ever lost. */
bool log_writer_destroy(struct log_writer *writer, struct error *error);

/*
 * Has `tell` called once for each record that a failing disk holds up or drops. The calls come one
 * at a time, and must not wait. Set it before the sink is used.
 */
typedef void log_delay_listener(void *context, const struct record *record);
void log_writer_tell_delays(struct log_writer *writer, log_delay_listener *tell, void *context);

/* The sink copies what it is given. Any thread may call it. */
struct pipeline_sink log_writer_sink(struct log_writer *writer);

void log_writer_get_health(struct log_writer *writer, struct log_health *health);
