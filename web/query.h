/* Reads a request's target, "/path?name=value&name=value". It does no I/O and allocates nothing. */
#pragma once

#include <stdbool.h>

#include "web/problem.h"

enum {
    QUERY_MAX_LENGTH = 2048, /* of the whole target, as sent */
    QUERY_MAX_PARAMETERS = 16,
};

/* A parameter that a route takes. A list of them ends with one that has no name. */
struct web_parameter {
    const char *name;
    const char *type; /* in JSON Schema's words */
    const char *description;
};

/* Its pointers lead into its own `text`, so it must not be copied. */
struct query {
    const char *path;
    int count;
    struct query_item {
        const char *name;
        const char *value;
    } items[QUERY_MAX_PARAMETERS];
    char text[QUERY_MAX_LENGTH + 1];
};

/* Splits and unescapes `target`. Refuses a broken escape and a control character. */
bool query_read(struct query *query, const char *target, struct web_problem *problem);

/* Refuses a parameter that is empty, given twice, or not among `known`, which may be NULL. */
bool query_check(const struct query *query, const struct web_parameter *known,
                 struct web_problem *problem);

/* NULL if the parameter was not given. */
const char *query_value(const struct query *query, const char *name);
