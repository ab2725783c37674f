/* Opening the log, and lending its connections. */
#include "rxd/log/log.h"

#include <errno.h>
#include <fcntl.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include "rxd/log/format.h"
#include "rxd/log/transaction.h"

enum {
    MAX_IDLE_READERS = 4
};

/* FULL syncs each commit, so that a record outlasts a power cut. Debian's SQLite would also
 * overwrite every dropped sample with zeros, and so double the wear on an SD card. */
static const char WRITER_SETTINGS[] = "PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL;"
                                      "PRAGMA secure_delete = OFF; PRAGMA foreign_keys = ON;"
                                      "PRAGMA journal_size_limit = 8000000";
static const char READER_SETTINGS[] = "PRAGMA query_only = ON; PRAGMA cache_size = -512";

struct log {
    struct log_config config;
    char *uri;
    char *name;
    int owner_fd; /* holds the owner's lock, or is -1 */

    pthread_mutex_t writing;
    struct connection *writer;

    pthread_mutex_t lending;
    struct connection *idle_readers;
    int idle_count;

    pthread_mutex_t announcing;
    struct log_listener *listeners;
};

static bool find_file(struct log *log, enum log_access access, struct error *error)
{
    const char *path = log->config.path;
    struct stat status;
    if (stat(path, &status) == 0) {
        if (!S_ISREG(status.st_mode))
            return fail(error, "the log %s is not a file; give --db a file's name", path);
        return true;
    }
    if (access == LOG_READ)
        return fail(error, "cannot open the log %s: %s; give --db the file that rx406d writes",
                    path, strerror(errno));
    int fd = open(path, O_RDWR | O_CREAT | O_CLOEXEC, 0644);
    if (fd < 0)
        return fail(error,
                    "cannot make the log %s: %s; give --db a file in a folder that you may "
                    "write to",
                    path, strerror(errno));
    close(fd);
    return true;
}

/* flock() goes with the file whatever its name, ends with the process, and is apart from the
 * locks that SQLite takes. */
static bool take_ownership(struct log *log, struct error *error)
{
    const char *path = log->config.path;
    log->owner_fd = open(path, O_RDWR | O_CLOEXEC);
    if (log->owner_fd < 0)
        return fail(error, "cannot write to the log %s: %s; check its owner and permissions", path,
                    strerror(errno));
    if (flock(log->owner_fd, LOCK_EX | LOCK_NB) == 0)
        return true;
    if (errno != EWOULDBLOCK)
        return fail(error, "cannot lock the log %s: %s; keep it on a local disk", path,
                    strerror(errno));
    return fail(error,
                "the log %s is in use by another rx406d or scan; stop that one, or give --db "
                "another file",
                path);
}

static bool has_journal(const char *real_path)
{
    char journal[PATH_MAX + sizeof "-wal"];
    (void)snprintf(journal, sizeof journal, "%s-wal", real_path);
    return access(journal, F_OK) == 0;
}

static bool may_write_beside(const char *real_path)
{
    char folder[PATH_MAX + 1];
    (void)snprintf(folder, sizeof folder, "%.*s/", (int)(strrchr(real_path, '/') - real_path),
                   real_path);
    return access(real_path, W_OK) == 0 && access(folder, W_OK) == 0;
}

static char *make_uri(const char *real_path, bool at_rest)
{
    sqlite3_str *uri = sqlite3_str_new(NULL);
    sqlite3_str_appendall(uri, "file:");
    for (const char *c = real_path; *c; c++)
        sqlite3_str_appendf(uri, strchr("%?#", *c) ? "%%%02X" : "%c", *c);
    sqlite3_str_appendall(uri, at_rest ? "?immutable=1" : "");
    return sqlite3_str_finish(uri);
}

static bool open_writer(struct log *log, enum log_access access, struct error *error)
{
    char real_path[PATH_MAX];
    if (!realpath(log->config.path, real_path))
        return fail(error, "cannot open the log %s: %s", log->config.path, strerror(errno));
    /* SQLite needs files of its own beside a log, even to read it. Where we may not make them and
     * nobody else has, the log is at rest and is read as it lies. */
    bool journal = has_journal(real_path);
    log->uri = make_uri(real_path, access == LOG_READ && !journal && !may_write_beside(real_path));
    log->writer = log->uri ? connection_open(log->uri, log->config.path) : NULL;
    if (!log->writer)
        return fail(error, "out of memory");

    struct connection *writer = log->writer;
    int format = format_identify(writer);
    if (format == 0 && access == LOG_READ)
        connection_fail(writer, "the log %s is empty; give --db the file that rx406d writes",
                        log->config.path);
    if (format > 0 && access == LOG_OWN)
        format_check(writer);
    /* Closing would fold a crash's journal into the file that we mean to leave untouched. */
    if (writer->failed && journal)
        sqlite3_db_config(writer->db, SQLITE_DBCONFIG_NO_CKPT_ON_CLOSE, 1, NULL);

    if (access != LOG_READ)
        sql_script(writer, WRITER_SETTINGS);
    format_upgrade(writer);
    log->name = sql_run_text(writer, SQL("SELECT name FROM log"));
    if (!log->name)
        connection_fail_damaged(writer, "it has no name");
    if (access == LOG_READ)
        sql_script(writer, READER_SETTINGS);
    return connection_result(writer, error);
}

struct log *log_open(const struct log_config *config, enum log_access access, struct error *error)
{
    struct log *log = malloc(sizeof *log);
    if (!log) {
        fail(error, "out of memory");
        return NULL;
    }
    *log = (struct log){
        .config = *config,
        .owner_fd = -1,
        .writing = PTHREAD_MUTEX_INITIALIZER,
        .lending = PTHREAD_MUTEX_INITIALIZER,
        .announcing = PTHREAD_MUTEX_INITIALIZER,
    };
    if (find_file(log, access, error) && (access != LOG_OWN || take_ownership(log, error)) &&
        open_writer(log, access, error))
        return log;
    log_close(log);
    return NULL;
}

void log_close(struct log *log)
{
    if (!log)
        return;
    while (log->idle_readers) {
        struct connection *reader = log->idle_readers;
        log->idle_readers = reader->next;
        connection_close(reader);
    }
    connection_close(log->writer);
    /* Last, because closing any descriptor of a file drops SQLite's locks on it. */
    if (log->owner_fd >= 0)
        close(log->owner_fd);
    sqlite3_free(log->uri);
    free(log->name);
    free(log);
}

const char *log_name(const struct log *log)
{
    return log->name;
}

const struct log_config *log_get_config(const struct log *log)
{
    return &log->config;
}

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
