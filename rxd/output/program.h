/* Runs a user's program directly, with no shell, and sees that it ends. */
#pragma once

#include <stdatomic.h>

#include "rxd/base/error.h"

struct program_call {
    const char *path;
    const char *variable; /* "NAME=value", added to its environment */
    const char *input;    /* the one line of its standard input */
    double timeout_s;
    const atomic_bool *stopping; /* once this is set, it has only a moment more */
};

enum program_result {
    PROGRAM_SUCCEEDED,
    PROGRAM_FAILED,    /* `error` says how */
    PROGRAM_CUT_SHORT, /* by the stop */
};

/* Says whether `path` is a program that we may run. */
bool program_check(const char *path, struct error *error);

/* What it prints goes to our standard error. At the time limit its children are killed with it. */
enum program_result program_run(const struct program_call *call, struct error *error);
