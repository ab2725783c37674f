/* One run of the tx406 that sits beside this program. No shell is involved. */
#pragma once

#include <sys/types.h>

#include "rxd/base/error.h"

enum {
    TRANSMITTER_MAX_ARGUMENTS = 24,
    TRANSMITTER_ARGUMENT_SIZE = 320,
};

/* Start with zeros. */
struct transmitter {
    int argument_count;
    char arguments[TRANSMITTER_MAX_ARGUMENTS][TRANSMITTER_ARGUMENT_SIZE];
    pid_t pid; /* 0 unless it is running */
    int status;
};

/* Of two arguments that set one option, the later wins. */
void transmitter_add(struct transmitter *transmitter, const char *format, ...)
    __attribute__((format(printf, 2, 3)));

/* Unless `samples` is NULL, it gets a pipe from the standard output, for the caller to close. */
bool transmitter_start(struct transmitter *transmitter, int *samples, struct error *error);

bool transmitter_is_running(struct transmitter *transmitter);
void transmitter_wait(struct transmitter *transmitter);

/* Asks it to unkey if it is still running, and waits until it has. */
void transmitter_stop(struct transmitter *transmitter);

/* Whether it ended well. If not, it has said why on standard error. */
bool transmitter_check(const struct transmitter *transmitter, struct error *error);
