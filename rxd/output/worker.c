/* An output's thread, and its sleep. */
#include "rxd/output/worker.h"

#include <errno.h>
#include <math.h>
#include <poll.h>
#include <string.h>
#include <sys/eventfd.h>
#include <unistd.h>

#include "rxd/base/diagnostics.h"
#include "rxd/base/utc.h"
#include "rxd/log/places.h"

static void wake(void *context)
{
    const struct worker *worker = context;
    (void)eventfd_write(worker->wake_fd, 1); /* fails only when it is awake already */
}

bool worker_start(struct worker *worker, struct log *log, void *(*work)(void *context),
                  void *context, struct error *error)
{
    worker->wake_fd = eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK);
    if (worker->wake_fd < 0)
        return fail(error, "cannot start an output: %s", strerror(errno));
    worker->log = log;
    worker->listener = (struct log_listener){.committed = wake, .context = worker};
    log_listen(log, &worker->listener);

    int result = pthread_create(&worker->thread, NULL, work, context);
    if (result == 0)
        return true;
    log_unlisten(log, &worker->listener);
    close(worker->wake_fd);
    worker->log = NULL;
    return fail(error, "cannot start an output: %s", strerror(result));
}

void worker_stop(struct worker *worker)
{
    if (!worker->log)
        return;
    worker->stopping = true;
    wake(worker);
    pthread_join(worker->thread, NULL);
    log_unlisten(worker->log, &worker->listener);
    close(worker->wake_fd);
    worker->log = NULL;
}

void worker_wake(struct worker *worker)
{
    wake(worker);
}

bool worker_is_stopping(struct worker *worker)
{
    return worker->stopping;
}

bool worker_wait(struct worker *worker, double timeout_s)
{
    struct pollfd wanted = {.fd = worker->wake_fd, .events = POLLIN};
    int timeout_ms = isinf(timeout_s) ? -1 : (int)ceil(fmax(timeout_s, 0) * 1e3);
    eventfd_t count;
    return !worker->stopping && poll(&wanted, 1, timeout_ms) > 0 &&
           eventfd_read(worker->wake_fd, &count) == 0;
}

void worker_sleep(struct worker *worker, double seconds)
{
    double until_s = monotonic_s() + seconds;
    while (!worker->stopping && monotonic_s() < until_s)
        worker_wait(worker, until_s - monotonic_s());
}

void worker_tell(struct worker *worker, const struct error *trouble)
{
    /* libmosquitto gives the same TLS failure now with its details, now without. */
    if (trouble && strncmp(trouble->text, worker->trouble.text, strlen(trouble->text)) == 0)
        return;
    if (trouble)
        say_warning("%s", trouble->text);
    worker->trouble = trouble ? *trouble : (struct error){""};
}

void worker_follow(struct worker *worker, bool (*step)(void *context, struct error *error),
                   void *context)
{
    while (!worker->stopping) {
        struct error error;
        bool ok = step(context, &error);
        worker_tell(worker, ok ? NULL : &error);
        worker_wait(worker, ok ? INFINITY : WORKER_RETRY_S);
    }
}

bool resume_place(struct log *log, const char *name, int64_t first_id, int64_t *id,
                  struct error *error)
{
    if (!log_get_place(log, name, id, error))
        return false;
    if (*id != LOG_NO_PLACE)
        return true;
    *id = first_id;
    return log_set_place(log, name, first_id, error);
}
