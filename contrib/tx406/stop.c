/* Signal handlers, and a watchdog made of the alarm clock. */
#include "contrib/tx406/stop.h"

#include <errno.h>
#include <signal.h>
#include <stdatomic.h>
#include <string.h>
#include <unistd.h>

enum {
    PATIENCE_S = 4,
};

/* These lists end with 0. */
static const int REQUESTS[] = {SIGHUP,  SIGINT,  SIGQUIT,   SIGTERM, SIGUSR1,
                               SIGUSR2, SIGXCPU, SIGXFSZ,   SIGPIPE, SIGSTKFLT,
                               SIGPWR,  SIGIO,   SIGVTALRM, SIGPROF, 0};
/* A suspended program would leave its radio keyed. */
static const int RADIO_REQUESTS[] = {SIGTSTP, SIGTTIN, SIGTTOU, 0};
static const int CRASHES[] = {SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGABRT, SIGSYS, SIGTRAP, 0};

static atomic_int requested; /* by this signal */
static void (*_Atomic unkey_radio)(void *radio);
static void *_Atomic watched_radio;

static void request_stop(int number)
{
    if (atomic_exchange(&requested, number) == 0)
        alarm(PATIENCE_S);
}

/* No driver is safe to call from a handler, but the alternative is to leave it transmitting. */
static void give_up(int number)
{
    static const char STUCK[] = "tx406: the output is stuck; ending by force\n";
    if (number == SIGALRM)
        (void)!write(STDERR_FILENO, STUCK, sizeof STUCK - 1);
    (void)signal(SIGALRM, SIG_DFL);
    alarm(PATIENCE_S);
    void (*unkey)(void *) = atomic_exchange(&unkey_radio, NULL);
    if (unkey)
        unkey(watched_radio);
    if (number == SIGALRM)
        _exit(EXIT_TROUBLE);
    (void)signal(number, SIG_DFL);
    (void)raise(number);
}

static bool handle(int number, void (*handler)(int), struct error *error)
{
    struct sigaction action = {.sa_handler = handler, .sa_flags = SA_NODEFER | SA_RESTART};
    return sigaction(number, &action, NULL) == 0 ||
           fail(error, "cannot catch signal %d: %s", number, strerror(errno));
}

static bool handle_all(const int *numbers, void (*handler)(int), struct error *error)
{
    for (; *numbers; numbers++) {
        if (!handle(*numbers, handler, error))
            return false;
    }
    return true;
}

bool stop_catch_signals(struct error *error)
{
    for (int number = SIGRTMIN; number <= SIGRTMAX; number++) {
        if (!handle(number, request_stop, error))
            return false;
    }
    return handle_all(REQUESTS, request_stop, error) && handle(SIGALRM, give_up, error);
}

bool stop_is_requested(void)
{
    return requested != 0;
}

bool stop_is_for_lost_reader(void)
{
    return requested == SIGPIPE;
}

bool stop_watch_radio(void (*unkey)(void *radio), void *radio, struct error *error)
{
    watched_radio = radio;
    unkey_radio = unkey;
    stop_feed_watchdog();
    return handle_all(RADIO_REQUESTS, request_stop, error) && handle_all(CRASHES, give_up, error);
}

void stop_feed_watchdog(void)
{
    if (!requested)
        alarm(PATIENCE_S);
}

void stop_forget_radio(void)
{
    unkey_radio = NULL;
    if (!requested)
        alarm(0);
}
