/* Turns the signals that would end a command into a flag. */
#include "rxd/base/interrupt.h"

#include <errno.h>
#include <signal.h>
#include <stdatomic.h>
#include <string.h>

static atomic_bool interrupted;

static void notice(int signal_number)
{
    if (signal_number != SIGALRM)
        interrupted = true;
}

bool interrupt_catch(struct error *error)
{
    static const int caught[] = {SIGINT, SIGTERM, SIGHUP, SIGALRM};
    const struct sigaction once = {.sa_handler = notice, .sa_flags = (int)SA_RESETHAND};
    bool done = signal(SIGPIPE, SIG_IGN) != SIG_ERR;
    for (size_t i = 0; done && i < sizeof caught / sizeof *caught; i++) {
        struct sigaction before;
        done = sigaction(caught[i], NULL, &before) == 0;
        bool under_nohup = done && caught[i] == SIGHUP && before.sa_handler == SIG_IGN;
        done = done && (under_nohup || sigaction(caught[i], &once, NULL) == 0);
    }
    return done || fail(error, "cannot handle signals: %s", strerror(errno));
}

bool interrupt_has_come(void)
{
    return interrupted;
}
