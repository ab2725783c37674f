/* Why the server cannot start, or cannot take a request, in words for people. */
#pragma once

#include <stdbool.h>

struct web_problem {
    char text[400]; /* the cause, then the cure */
};

/* Fills `problem` and returns false, so that a failing function can end `return web_fail(...)`. */
bool web_fail(struct web_problem *problem, const char *format, ...)
    __attribute__((format(printf, 2, 3)));
