/* The daemon's dealings with whoever runs it. */
#include "rxd/daemon/supervisor.h"

#include <errno.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdint.h>
#include <string.h>
#include <systemd/sd-daemon.h>

#include "rxd/base/utc.h"

enum {
    FEEDS_PER_TIMEOUT = 4
};

static atomic_bool stop_wanted;

static void want_stop(int signal_number)
{
    (void)signal_number;
    stop_wanted = true;
}

static bool handle(int signal_number, void (*handler)(int))
{
    const struct sigaction action = {.sa_handler = handler};
    return sigaction(signal_number, &action, NULL) == 0;
}

/* A terminal that closes stops the daemon in good order, unless it runs under nohup. */
static bool handle_hangup(void)
{
    struct sigaction before;
    return sigaction(SIGHUP, NULL, &before) == 0 &&
           (before.sa_handler == SIG_IGN || handle(SIGHUP, want_stop));
}

bool supervisor_init(struct supervisor *supervisor, struct error *error)
{
    *supervisor = (struct supervisor){0};
    uint64_t timeout_us = 0;
    if (sd_watchdog_enabled(false, &timeout_us) > 0)
        supervisor->feed_interval_s = (double)timeout_us / US_PER_SECOND / FEEDS_PER_TIMEOUT;

    /* A closed pipe and a file at its size limit are errors to handle, not reasons to die. */
    return (handle(SIGTERM, want_stop) && handle(SIGINT, want_stop) && handle_hangup() &&
            handle(SIGPIPE, SIG_IGN) && handle(SIGXFSZ, SIG_IGN)) ||
           fail(error, "cannot handle signals: %s", strerror(errno));
}

bool supervisor_wants_stop(void)
{
    return stop_wanted;
}

void supervisor_say_ready(const char *url)
{
    (void)sd_notifyf(false, "READY=1\nSTATUS=Serving %s", url);
}

void supervisor_say_stopping(void)
{
    (void)sd_notify(false, "STOPPING=1");
}

void supervisor_feed_watchdog(struct supervisor *supervisor)
{
    double now_s = monotonic_s();
    if (supervisor->feed_interval_s == 0 || now_s - supervisor->fed_s < supervisor->feed_interval_s)
        return;
    supervisor->fed_s = now_s;
    (void)sd_notify(false, "WATCHDOG=1");
}
