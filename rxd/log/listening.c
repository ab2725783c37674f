/*
 * The span is a lock on the log's file, one byte for each microsecond and far beyond its end. That
 * costs the disk no write, and the kernel takes it away when the daemon dies.
 */
#include "rxd/log/listening.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>

#include "rxd/base/utc.h"
#include "rxd/log/transaction.h"

#define EPOCH_BYTE ((int64_t)1 << 40) /* clear of SQLite's own locks, which are at 1 GB */

void log_mark_listening(struct log *log, int64_t now_us)
{
    struct log_listening *span = &log->listening;
    double pause_s = (double)(now_us - span->until_us) / US_PER_SECOND;
    if (pause_s < 0 || pause_s > LOG_LISTENING_PAUSE_S) {
        struct flock64 all = {.l_type = F_UNLCK, .l_start = EPOCH_BYTE};
        (void)fcntl64(log->lock_fd, F_OFD_SETLK, &all);
        span->since_us = now_us;
    }
    span->until_us = now_us;
    struct flock64 lock = {.l_type = F_WRLCK,
                           .l_start = EPOCH_BYTE + span->since_us,
                           .l_len = span->until_us - span->since_us + 1};
    /* If this fails, readers take the daemon for deaf, which passes no beacon. */
    (void)fcntl64(log->lock_fd, F_OFD_SETLK, &lock);
}

bool log_get_listening(struct log *log, struct log_listening *span, struct error *error)
{
    if (log->lock_fd < 0)
        log->lock_fd = open(log->config.path, O_RDONLY | O_CLOEXEC);
    struct flock64 lock = {.l_type = F_RDLCK, .l_start = EPOCH_BYTE};
    if (log->lock_fd < 0 || fcntl64(log->lock_fd, F_OFD_GETLK, &lock) != 0)
        return fail(error,
                    "cannot tell whether a daemon has the log %s: %s; keep it on a local disk",
                    log->config.path, strerror(errno));
    int64_t since_us = lock.l_start - EPOCH_BYTE;
    *span = lock.l_type == F_UNLCK ? (struct log_listening){0}
                                   : (struct log_listening){since_us, since_us + lock.l_len - 1};
    return true;
}
