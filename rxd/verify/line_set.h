/* A choice among the lines of a report, as a user names it. */
#pragma once

#include "rxd/base/error.h"
#include "rxd/judge/lines.h"

struct line_set {
    bool given;
    bool has[LINE_COUNT];
};

/* Adds the lines that `text` names: keys or patterns such as "repetition_*", with commas or blanks
 * between. It has the form of an option's `parse`. */
bool line_set_parse(const char *text, void *set, struct error *error);
