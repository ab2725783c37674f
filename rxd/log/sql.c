/* Running SQL, and putting SQLite's failures into words. */
#include "rxd/log/sql.h"

#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "rxd/base/utc.h"

enum {
    BUSY_TIMEOUT_MS = 5000
};

struct sql_value sql_integer(int64_t integer)
{
    return (struct sql_value){.type = integer == TIME_UNKNOWN ? SQLITE_NULL : SQLITE_INTEGER,
                              .integer = integer};
}

struct sql_value sql_id(int64_t id)
{
    return (struct sql_value){.type = id ? SQLITE_INTEGER : SQLITE_NULL, .integer = id};
}

struct sql_value sql_real(double real)
{
    return (struct sql_value){.type = isnan(real) ? SQLITE_NULL : SQLITE_FLOAT, .real = real};
}

struct sql_value sql_text(const char *text)
{
    return (struct sql_value){.type = text ? SQLITE_TEXT : SQLITE_NULL, .bytes = text};
}

struct sql_value sql_blob(const void *bytes, size_t size)
{
    return (struct sql_value){.type = SQLITE_BLOB, .bytes = bytes, .size = size};
}

int64_t sql_column_time(sqlite3_stmt *statement, int column)
{
    if (sqlite3_column_type(statement, column) == SQLITE_NULL)
        return TIME_UNKNOWN;
    return sqlite3_column_int64(statement, column);
}

double sql_column_real(sqlite3_stmt *statement, int column)
{
    if (sqlite3_column_type(statement, column) == SQLITE_NULL)
        return NAN;
    return sqlite3_column_double(statement, column);
}

const char *sql_column_text(sqlite3_stmt *statement, int column)
{
    const unsigned char *text = sqlite3_column_text(statement, column);
    return text ? (const char *)text : "";
}

struct connection *connection_open(const char *name, const char *path)
{
    struct connection *connection = calloc(1, sizeof *connection);
    if (!connection)
        return NULL;
    connection->path = path;
    /* Readers too ask to write: only then does the last one to leave tidy the -wal file away. */
    int flags = SQLITE_OPEN_READWRITE | SQLITE_OPEN_URI | SQLITE_OPEN_NOMUTEX;
    if (connection_check(connection, sqlite3_open_v2(name, &connection->db, flags, NULL)))
        sqlite3_busy_timeout(connection->db, BUSY_TIMEOUT_MS);
    return connection;
}

void connection_close(struct connection *connection)
{
    if (connection)
        sqlite3_close(connection->db);
    free(connection);
}

void connection_fail(struct connection *connection, const char *format, ...)
{
    if (connection->failed)
        return;
    connection->failed = true;
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(connection->error.text, sizeof connection->error.text, format, arguments);
    va_end(arguments);
}

void connection_fail_damaged(struct connection *connection, const char *detail)
{
    connection_fail(connection,
                    "the log %s is damaged (%s); restore a backup, or move it aside to start a "
                    "new one",
                    connection->path, detail);
}

static const char *cure(int result)
{
    switch (result) {
    case SQLITE_FULL:
        return "free some space on its disk";
    case SQLITE_IOERR:
        return "check that its disk is neither full nor failing";
    case SQLITE_BUSY:
        return "another program has it locked, so let that finish";
    case SQLITE_READONLY:
    case SQLITE_CANTOPEN:
    case SQLITE_PERM:
        return "check that you may write to it and to its folder";
    case SQLITE_NOTADB:
        return "name a log that rx406 made, or a new file";
    default:
        return "check the file with `rx406 backup`";
    }
}

bool connection_check(struct connection *connection, int result)
{
    if (result == SQLITE_CORRUPT)
        connection_fail_damaged(connection, sqlite3_errstr(result));
    else if (result != SQLITE_OK && result != SQLITE_ROW && result != SQLITE_DONE)
        connection_fail(connection, "cannot use the log %s: %s; %s", connection->path,
                        sqlite3_errmsg(connection->db), cure(result));
    return !connection->failed;
}

bool connection_result(struct connection *connection, struct error *error)
{
    if (!connection->failed)
        return true;
    connection->failed = false;
    *error = connection->error;
    return false;
}

static int bind(sqlite3_stmt *statement, int place, const struct sql_value *value)
{
    switch (value->type) {
    case SQLITE_INTEGER:
        return sqlite3_bind_int64(statement, place, value->integer);
    case SQLITE_FLOAT:
        return sqlite3_bind_double(statement, place, value->real);
    case SQLITE_TEXT:
        return sqlite3_bind_text(statement, place, value->bytes, -1, SQLITE_STATIC);
    case SQLITE_BLOB:
        return sqlite3_bind_blob64(statement, place, value->bytes, value->size, SQLITE_STATIC);
    default:
        return sqlite3_bind_null(statement, place);
    }
}

sqlite3_stmt *sql_prepare(struct connection *connection, const struct sql *sql)
{
    sqlite3_stmt *statement = NULL;
    if (!connection->failed)
        connection_check(connection,
                         sqlite3_prepare_v2(connection->db, sql->text, -1, &statement, NULL));
    for (int i = 0; i < sqlite3_bind_parameter_count(statement); i++)
        connection_check(connection, bind(statement, i + 1, &sql->values[i]));
    return statement;
}

bool sql_step(struct connection *connection, sqlite3_stmt *statement)
{
    if (connection->failed)
        return false;
    int result = sqlite3_step(statement);
    return connection_check(connection, result) && result == SQLITE_ROW;
}

int64_t sql_run(struct connection *connection, const struct sql *sql)
{
    sqlite3_stmt *statement = sql_prepare(connection, sql);
    int64_t value = sql_step(connection, statement) ? sqlite3_column_int64(statement, 0) : 0;
    int result = sqlite3_finalize(statement);
    return connection_check(connection, result) ? value : 0;
}

char *sql_run_text(struct connection *connection, const struct sql *sql)
{
    sqlite3_stmt *statement = sql_prepare(connection, sql);
    char *text = NULL;
    if (sql_step(connection, statement)) {
        text = strdup(sql_column_text(statement, 0));
        if (!text)
            connection_fail(connection, "out of memory");
    }
    sqlite3_finalize(statement);
    return text;
}

void sql_script(struct connection *connection, const char *script)
{
    if (!connection->failed)
        connection_check(connection, sqlite3_exec(connection->db, script, NULL, NULL, NULL));
}
