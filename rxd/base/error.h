/* Why a call failed, in words for the person who ran the program. */
#pragma once

#include <stdbool.h>

/* The exit statuses of every program. */
enum exit_status {
    EXIT_DONE = 0,
    EXIT_NOT_PASSED = 1, /* the beacon or message did not pass */
    EXIT_TROUBLE = 2,    /* wrong usage, unreadable input or a failed device */
};

struct error {
    char text[512]; /* the cause, then the cure; no program name and no final newline */
};

/* Fills `error` and returns false, so that a failing function can end `return fail(...)`. */
bool fail(struct error *error, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* Puts "where: " before the text that `error` holds, and returns false. */
bool fail_at(struct error *error, const char *where_format, ...)
    __attribute__((format(printf, 2, 3)));

#if defined(__clang_analyzer__) && !defined(fail)
/* The analyser sees one file at a time, and must be told what these two return. */
static inline bool always_false(bool result)
{
    (void)result;
    return false;
}
#define fail(...)    always_false(fail(__VA_ARGS__))
#define fail_at(...) always_false(fail_at(__VA_ARGS__))
#endif
