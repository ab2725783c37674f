/* Reads a request's target. libmicrohttpd's own reading lets broken escapes and %00 through. */
#include "web/query.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Unescapes in place. Only after the question mark does a plus sign stand for a space. */
static bool unescape(char *text, bool plus_is_space, struct web_problem *problem)
{
    char *out = text;
    for (const char *in = text; *in; in++) {
        char byte = *in;
        if (byte == '%') {
            if (!isxdigit((unsigned char)in[1]) || !isxdigit((unsigned char)in[2]))
                return web_fail(problem, "a %% in the address is not followed by two hex digits; "
                                         "write a percent sign as %%25");
            byte = (char)strtol((char[]){in[1], in[2], '\0'}, NULL, 16);
            in += 2;
        } else if (byte == '+' && plus_is_space) {
            byte = ' ';
        }
        if (iscntrl((unsigned char)byte))
            return web_fail(problem, "the address holds the control character %%%02X; remove it",
                            (unsigned)(unsigned char)byte);
        *out++ = byte;
    }
    *out = '\0';
    return true;
}

static bool add_item(struct query *query, char *pair, struct web_problem *problem)
{
    if (query->count == QUERY_MAX_PARAMETERS)
        return web_fail(problem, "the address has more than %d parameters; send fewer",
                        QUERY_MAX_PARAMETERS);
    char *value = pair + strcspn(pair, "=");
    if (*value)
        *value++ = '\0';
    query->items[query->count++] = (struct query_item){pair, value};
    return unescape(pair, true, problem) && unescape(value, true, problem);
}

bool query_read(struct query *query, const char *target, struct web_problem *problem)
{
    query->path = "";
    query->count = 0;
    size_t length = strlen(target);
    if (length > QUERY_MAX_LENGTH)
        return web_fail(problem, "the address is longer than %d bytes; shorten it",
                        QUERY_MAX_LENGTH);
    if (target[0] != '/')
        return web_fail(problem, "the address does not begin with /; send only its path and query");
    memcpy(query->text, target, length + 1);

    char *rest = query->text;
    char *path = strsep(&rest, "?");
    if (!unescape(path, false, problem))
        return false;
    query->path = path;
    while (rest) {
        char *pair = strsep(&rest, "&");
        if (*pair && !add_item(query, pair, problem))
            return false;
    }
    return true;
}

static bool is_known(const char *name, const struct web_parameter *known)
{
    for (; known && known->name; known++)
        if (strcmp(known->name, name) == 0)
            return true;
    return false;
}

static bool refuse_unknown(const char *name, const struct web_parameter *known,
                           struct web_problem *problem)
{
    char names[256] = "";
    for (; known && known->name; known++) {
        size_t used = strlen(names);
        (void)snprintf(names + used, sizeof names - used, "%s%s", used ? ", " : "", known->name);
    }
    return web_fail(problem, "unknown parameter '%.64s'; this route takes %s", name,
                    *names ? names : "none");
}

bool query_check(const struct query *query, const struct web_parameter *known,
                 struct web_problem *problem)
{
    for (int i = 0; i < query->count; i++) {
        const struct query_item *item = &query->items[i];
        if (!is_known(item->name, known))
            return refuse_unknown(item->name, known, problem);
        if (query_value(query, item->name) != item->value)
            return web_fail(problem, "'%s' is given twice; give it once", item->name);
        if (!*item->value)
            return web_fail(problem, "'%s' is empty; give it a value or leave it out", item->name);
    }
    return true;
}

const char *query_value(const struct query *query, const char *name)
{
    for (int i = 0; i < query->count; i++)
        if (strcmp(query->items[i].name, name) == 0)
            return query->items[i].value;
    return NULL;
}
