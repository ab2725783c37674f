/* Copying a live log. */
#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "rxd/log/format.h"
#include "rxd/log/transaction.h"

#define PARTIAL_SUFFIX ".partial-XXXXXX"

static bool cannot_write(const char *path, struct error *error)
{
    if (errno == EEXIST)
        return fail(error, "%s exists already; give the copy a new name", path);
    return fail(error, "cannot write %s: %s; choose another place for the copy", path,
                strerror(errno));
}

/* One step under one read transaction: the daemon writes on, and the copy never starts over. */
static void copy_pages(struct connection *from, struct connection *to)
{
    sql_run(from, SQL("SELECT count(*) FROM log"));
    if (from->failed || to->failed)
        return;
    sqlite3_backup *backup = sqlite3_backup_init(to->db, "main", from->db, "main");
    if (!backup) {
        connection_check(to, sqlite3_errcode(to->db));
        return;
    }
    int result = sqlite3_backup_step(backup, -1);
    sqlite3_backup_finish(backup);
    connection_check(to, result);
}

static bool write_copy(struct log *log, const char *partial, const char *path, struct error *error)
{
    struct connection *copy = connection_open(partial, path);
    if (!copy)
        return fail(error, "out of memory");
    struct connection *reader = log_begin_read(log, error);
    if (reader)
        copy_pages(reader, copy);
    bool ok = reader && log_end_read(log, reader, error);
    if (ok) {
        /* Without a journal beside it, the copy can be read on a disk that nobody may write. */
        sql_script(copy, "PRAGMA journal_mode = DELETE");
        copy->path = log->config.path; /* any damage is the original's */
        format_check_whole(copy);
        copy->path = path;
        /* Once restored, it gives old ids to new records. Collectors must see another log in it. */
        sql_script(copy, "UPDATE log SET name = lower(hex(randomblob(8)))");
        ok = connection_result(copy, error);
    }
    connection_close(copy);
    return ok;
}

/* Gives the finished copy its name, for good. */
static bool publish(char *partial, const char *path, struct error *error)
{
    /* Network file systems cannot promise not to replace; log_backup() has looked already. */
    if (renameat2(AT_FDCWD, partial, AT_FDCWD, path, RENAME_NOREPLACE) != 0 &&
        (errno != EINVAL || rename(partial, path) != 0))
        return cannot_write(path, error);
    int folder = open(dirname(partial), O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    if (folder >= 0) {
        (void)fsync(folder); /* not every file system can */
        close(folder);
    }
    return true;
}

static bool create_partial(struct log *log, char *partial, const char *path, struct error *error)
{
    int fd = mkostemp(partial, O_CLOEXEC);
    if (fd < 0)
        return cannot_write(path, error);
    struct stat original;
    if (stat(log->config.path, &original) == 0)
        (void)fchmod(fd, (original.st_mode & ACCESSPERMS) | S_IWUSR); /* else it stays private */
    close(fd);
    return true;
}

bool log_backup(struct log *log, const char *path, struct error *error)
{
    struct stat status;
    if (lstat(path, &status) == 0) {
        errno = EEXIST;
        return cannot_write(path, error);
    }
    /* "./" keeps SQLite from taking a name such as "file:x" for a URI. */
    char *partial = NULL;
    if (asprintf(&partial, "%s%s" PARTIAL_SUFFIX, *path == '/' ? "" : "./", path) < 0)
        return fail(error, "out of memory");
    bool ok = create_partial(log, partial, path, error);
    if (ok) {
        ok = write_copy(log, partial, path, error) && publish(partial, path, error);
        if (!ok)
            unlink(partial);
    }
    free(partial);
    return ok;
}
