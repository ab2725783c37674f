/* How the log's own files borrow a connection. */
#pragma once

#include "rxd/log/log.h"
#include "rxd/log/sql.h"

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

const struct log_config *log_get_config(const struct log *log);
