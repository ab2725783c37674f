/* The inside of the log, and how its own files borrow a connection. */
#pragma once

#include <pthread.h>

#include "rxd/log/listening.h"
#include "rxd/log/sql.h"

#define READER_SETTINGS "PRAGMA query_only = ON; PRAGMA cache_size = -512"

struct log {
    struct log_config config;
    char *uri;
    char *name;
    int lock_fd; /* the file, for the locks that are not SQLite's; or -1 */
    struct log_listening listening;

    pthread_mutex_t writing;
    struct connection *writer;

    pthread_mutex_t lending;
    struct connection *idle_readers;
    int idle_count;

    pthread_mutex_t announcing;
    struct log_listener *listeners;
};

/* Begins to read one state of the log. Returns NULL, with the reason in `error`, on failure. */
struct connection *log_begin_read(struct log *log, struct error *error);
bool log_end_read(struct log *log, struct connection *connection, struct error *error);

/* Whole transactions of one sql_run() or sql_run_text(). */
bool log_read_integer(struct log *log, const struct sql *sql, int64_t *value, struct error *error);
bool log_read_text(struct log *log, const struct sql *sql, char **text, struct error *error);

/* Waits for the one connection that writes. */
struct connection *log_begin_write(struct log *log);

/* Commits, or after any failure rolls back. */
bool log_end_write(struct log *log, struct error *error);

/* Tells the listeners that there is a new record or incident. */
void log_announce(struct log *log);
