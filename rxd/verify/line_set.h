/* A choice among the lines of a report, as a user names it. */
#pragma once

#include "rxd/base/error.h"
#include "rxd/judge/lines.h"

/* The checks of rx406 verify that are no lines, numbered on from those. */
enum {
    CHECK_BURSTS = LINE_COUNT,
    CHECK_MESSAGE,
    CHECK_POSITION,
    CHECK_SILENCE,
    CHECK_KINDS,
};

struct line_set {
    bool given;
    bool has[CHECK_KINDS];
};

/* Adds the lines that `text` names: keys or patterns such as "repetition_*", with commas or blanks
 * between. It has the form of an option's `parse`. */
bool line_set_parse(const char *text, void *set, struct error *error);

/* The key of a line, or of one of the checks above. */
const char *check_key(int kind);
