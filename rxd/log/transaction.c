/* Lending the log's connections, and telling listeners of what was committed. */
#include "rxd/log/transaction.h"

#include <stdlib.h>

enum {
    MAX_IDLE_READERS = 4
};

struct connection *log_begin_read(struct log *log, struct error *error)
{
    pthread_mutex_lock(&log->lending);
    struct connection *reader = log->idle_readers;
    if (reader) {
        log->idle_readers = reader->next;
        log->idle_count--;
    }
    pthread_mutex_unlock(&log->lending);

    if (!reader) {
        reader = connection_open(log->uri, log->config.path);
        if (!reader) {
            fail(error, "out of memory");
            return NULL;
        }
        sql_script(reader, READER_SETTINGS);
    }
    sql_script(reader, "BEGIN");
    return reader;
}

bool log_end_read(struct log *log, struct connection *reader, struct error *error)
{
    sql_script(reader, "COMMIT");
    bool ok = connection_result(reader, error);

    pthread_mutex_lock(&log->lending);
    bool keep = ok && log->idle_count < MAX_IDLE_READERS;
    if (keep) {
        reader->next = log->idle_readers;
        log->idle_readers = reader;
        log->idle_count++;
    }
    pthread_mutex_unlock(&log->lending);
    if (!keep)
        connection_close(reader);
    return ok;
}

bool log_read_integer(struct log *log, const struct sql *sql, int64_t *value, struct error *error)
{
    struct connection *reader = log_begin_read(log, error);
    if (!reader)
        return false;
    *value = sql_run(reader, sql);
    return log_end_read(log, reader, error);
}

bool log_read_text(struct log *log, const struct sql *sql, char **text, struct error *error)
{
    *text = NULL;
    struct connection *reader = log_begin_read(log, error);
    if (!reader)
        return false;
    char *found = sql_run_text(reader, sql);
    if (!log_end_read(log, reader, error)) {
        free(found);
        return false;
    }
    *text = found;
    return true;
}

struct connection *log_begin_write(struct log *log)
{
    pthread_mutex_lock(&log->writing);
    /* SQLite would go on writing, without a word, to a file that has been deleted. */
    int moved = 0;
    sqlite3_file_control(log->writer->db, "main", SQLITE_FCNTL_HAS_MOVED, &moved);
    if (moved)
        connection_fail(log->writer,
                        "the log %s has been moved or deleted; put it back, or restart rx406d",
                        log->config.path);
    sql_script(log->writer, "BEGIN IMMEDIATE");
    return log->writer;
}

bool log_end_write(struct log *log, struct error *error)
{
    sql_script(log->writer, "COMMIT");
    bool ok = connection_result(log->writer, error);
    if (!ok) {
        /* SQLite may have rolled back already. On a full disk a checkpoint lets the journal's
         * space be used again. */
        sqlite3_exec(log->writer->db, "ROLLBACK", NULL, NULL, NULL);
        sqlite3_wal_checkpoint(log->writer->db, NULL);
    }
    pthread_mutex_unlock(&log->writing);
    return ok;
}

void log_listen(struct log *log, struct log_listener *listener)
{
    pthread_mutex_lock(&log->announcing);
    listener->next = log->listeners;
    log->listeners = listener;
    pthread_mutex_unlock(&log->announcing);
}

void log_unlisten(struct log *log, struct log_listener *listener)
{
    pthread_mutex_lock(&log->announcing);
    struct log_listener **link = &log->listeners;
    while (*link && *link != listener)
        link = &(*link)->next;
    if (*link)
        *link = listener->next;
    pthread_mutex_unlock(&log->announcing);
}

void log_announce(struct log *log)
{
    pthread_mutex_lock(&log->announcing);
    for (struct log_listener *listener = log->listeners; listener; listener = listener->next)
        listener->committed(listener->context);
    pthread_mutex_unlock(&log->announcing);
}

bool log_get_ends(struct log *log, struct log_ends *ends, struct error *error)
{
    return log_read_integer(log, SQL("SELECT max(id) FROM records"), &ends->record_id, error) &&
           log_read_integer(log, SQL("SELECT max(id) FROM incidents"), &ends->incident_id, error);
}
