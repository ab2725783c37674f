/* Opening and closing the log. */
#include "rxd/log/log.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include "rxd/log/format.h"
#include "rxd/log/transaction.h"

/* FULL syncs each commit, so that a record outlasts a power cut. Debian's SQLite would also
 * overwrite every dropped sample with zeros, and so double the wear on an SD card. */
static const char WRITER_SETTINGS[] = "PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL;"
                                      "PRAGMA secure_delete = OFF; PRAGMA foreign_keys = ON;"
                                      "PRAGMA journal_size_limit = 8000000";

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
    log->lock_fd = open(path, O_RDWR | O_CLOEXEC);
    if (log->lock_fd < 0)
        return fail(error, "cannot write to the log %s: %s; check its owner and permissions", path,
                    strerror(errno));
    if (flock(log->lock_fd, LOCK_EX | LOCK_NB) == 0)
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

/* Opens the writer, in place of any other. `query` ends the URI that the readers will use too. */
static bool connect_writer(struct log *log, const char *real_path, const char *query)
{
    sqlite3_str *uri = sqlite3_str_new(NULL);
    sqlite3_str_appendall(uri, "file:");
    for (const char *c = real_path; *c; c++)
        sqlite3_str_appendf(uri, strchr("%?#", *c) ? "%%%02X" : "%c", *c);
    sqlite3_str_appendall(uri, query);

    connection_close(log->writer);
    sqlite3_free(log->uri);
    log->uri = sqlite3_str_finish(uri);
    log->writer = log->uri ? connection_open(log->uri, log->config.path) : NULL;
    return log->writer != NULL;
}

static bool lacks_room_to_share(const struct connection *connection)
{
    return sqlite3_exec(connection->db, "PRAGMA user_version", NULL, NULL, NULL) != SQLITE_OK &&
           sqlite3_extended_errcode(connection->db) == SQLITE_IOERR_SHMSIZE;
}

/*
 * SQLite needs files of its own beside a log, even to read it. Where we may not make them and
 * nobody else has, the log is at rest and is read as it lies. Where the disk is too full for them,
 * we do without by shutting other programs out.
 */
static bool connect_as_we_can(struct log *log, const char *real_path, enum log_access access)
{
    if (access == LOG_READ && !has_journal(real_path) && !may_write_beside(real_path))
        return connect_writer(log, real_path, "?immutable=1");
    return connect_writer(log, real_path, "") &&
           (!lacks_room_to_share(log->writer) || connect_writer(log, real_path, "?vfs=unix-excl"));
}

static bool open_writer(struct log *log, enum log_access access, struct error *error)
{
    char real_path[PATH_MAX];
    if (!realpath(log->config.path, real_path))
        return fail(error, "cannot open the log %s: %s", log->config.path, strerror(errno));
    bool journal = has_journal(real_path);
    if (!connect_as_we_can(log, real_path, access))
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
        .lock_fd = -1,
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
    if (log->lock_fd >= 0)
        close(log->lock_fd);
    sqlite3_free(log->uri);
    free(log->name);
    free(log);
}

const char *log_name(const struct log *log)
{
    return log->name;
}
