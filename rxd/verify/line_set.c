/* Reads the keys of lines. */
#include "rxd/verify/line_set.h"

#include <fnmatch.h>
#include <string.h>
#include <strings.h>

#include "rxd/base/text.h"

const char *check_key(int kind)
{
    static const char *const keys[] = {"bursts", "message", "position", "silence"};
    return kind < LINE_COUNT ? line_info(kind)->key : keys[kind - LINE_COUNT];
}

static bool add_matches(struct line_set *set, const char *pattern, struct error *error)
{
    struct suggestion suggestion = {.word = pattern};
    bool matched = false;
    for (int kind = 0; kind < CHECK_KINDS; kind++) {
        const char *key = check_key(kind);
        suggestion_offer(&suggestion, key);
        if ((kind < LINE_COUNT ? fnmatch(pattern, key, FNM_CASEFOLD) : strcasecmp(pattern, key)) ==
            0)
            matched = set->has[kind] = true;
    }
    if (matched)
        return true;
    if (suggestion.best)
        return fail(error, "no line is called \"%.60s\"; did you mean %s?", pattern,
                    suggestion.best);
    return fail(error,
                "no line is called \"%.60s\"; use the key of a measurement or of a report's "
                "result, such as rise_time_us, or a pattern, such as repetition_*",
                pattern);
}

bool line_set_parse(const char *text, void *set, struct error *error)
{
    struct line_set *lines = set;
    char list[1024];
    if (!text_copy(list, sizeof list, text))
        return fail(error, "the list is over %zu characters; give it in parts", sizeof list - 1);
    lines->given = true;
    for (char *rest = list; rest;) {
        const char *pattern = text_trim(strsep(&rest, ", \t"));
        if (pattern[0] && !add_matches(lines, pattern, error))
            return false;
    }
    return true;
}
