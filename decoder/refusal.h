/* Why the decoder would not take an input, in words for the person who gave it. */
#pragma once

#include <stdbool.h>

struct refusal {
    char text[400]; /* the cause, then the cure */
};

/* Fills `refusal` and returns false, so that a function can end `return refuse(...)`. */
bool refuse(struct refusal *refusal, const char *format, ...) __attribute__((format(printf, 2, 3)));
