/*
 * Running SQL, for the log's own files. The first failure on a connection sticks and makes later
 * calls do nothing, so that a transaction is checked once, at its end.
 */
#pragma once

#include <sqlite3.h>
#include <stddef.h>
#include <stdint.h>

#include "rxd/base/error.h"

struct connection {
    sqlite3 *db;
    const char *path; /* for messages */
    bool failed;
    struct error error;
    struct connection *next; /* among the idle ones */
};

struct sql_value {
    int type; /* as SQLITE_INTEGER; 0 for no value */
    int64_t integer;
    double real;
    const void *bytes;
    size_t size;
};

enum {
    SQL_MAX_VALUES = 10
};

/* Values are always bound, never pasted into the text. They must outlast the statement. */
struct sql {
    const char *text;
    struct sql_value values[SQL_MAX_VALUES]; /* ?1, ?2 and so on */
};

#define SQL(...) (&(const struct sql){.text = __VA_ARGS__})

/* Each stores what is not known as NULL: TIME_UNKNOWN, an id of 0, NaN or a null pointer. */
struct sql_value sql_integer(int64_t integer);
struct sql_value sql_id(int64_t id);
struct sql_value sql_real(double real);
struct sql_value sql_text(const char *text);
struct sql_value sql_blob(const void *bytes, size_t size);

/* Each reads NULL back as TIME_UNKNOWN, NaN or "". */
int64_t sql_column_time(sqlite3_stmt *statement, int column);
double sql_column_real(sqlite3_stmt *statement, int column);
const char *sql_column_text(sqlite3_stmt *statement, int column);

/* Opens `name`, which is `path` or its URI. Returns NULL only when out of memory. */
struct connection *connection_open(const char *name, const char *path);
void connection_close(struct connection *connection);

void connection_fail(struct connection *connection, const char *format, ...)
    __attribute__((format(printf, 2, 3)));
void connection_fail_damaged(struct connection *connection, const char *detail);

/* Takes the result of an SQLite call, and says whether all is still well. */
bool connection_check(struct connection *connection, int result);

/* Hands over the failure, if any, and forgets it. */
bool connection_result(struct connection *connection, struct error *error);

/* The caller finalizes the statement, which is NULL after a failure. */
sqlite3_stmt *sql_prepare(struct connection *connection, const struct sql *sql);

/* Says whether there is another row. */
bool sql_step(struct connection *connection, sqlite3_stmt *statement);

/* Runs a statement to its end, and gives the first value of its first row, or 0. */
int64_t sql_run(struct connection *connection, const struct sql *sql);

/* Likewise, but gives a copy of a text for the caller to free, or NULL. */
char *sql_run_text(struct connection *connection, const struct sql *sql);

/* Runs statements that take no values. */
void sql_script(struct connection *connection, const char *script);
