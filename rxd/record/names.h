/* The words that stand for a record's enumerations in JSON, queries and the log. */
#pragma once

#include <stddef.h>

/* Each list is indexed by its enumeration and ends with NULL. */
extern const char *const status_names[];
extern const char *const verdict_names[];
extern const char *const reference_names[];
extern const char *const incident_names[];

/* Returns the index of `name` in such a list, or -1. `name` may be NULL. */
int name_find(const char *const names[], const char *name);

/* Writes "one, two or three" for a message, and returns `text`. */
const char *name_choices(const char *const names[], char *text, size_t size);

/* One member of a set such as a record's caveats. */
struct flag_name {
    unsigned flag;
    const char *code;
    const char *text;
};

/* Each list ends with a row of zeros. */
extern const struct flag_name caveat_names[];
extern const struct flag_name fault_names[];
