/* Reads what a request asks for. */
#include "rxd/api/asking.h"

#include <ctype.h>
#include <inttypes.h>
#include <string.h>

#include "rxd/base/number.h"
#include "rxd/base/text.h"
#include "rxd/base/utc.h"
#include "rxd/record/names.h"
#include "web/reply.h"

static bool refuse_parameter(struct web_request *request, const char *name, const char *cause)
{
    return web_refuse(request, MHD_HTTP_BAD_REQUEST, "bad_parameter", "%s: %s", name, cause);
}

bool refuse_as_missing(struct web_request *request, const char *thing)
{
    return web_refuse(request, MHD_HTTP_NOT_FOUND, "not_found",
                      "there is no %s '%.32s'; /api/v1/%ss lists them with their ids", thing,
                      request->subject, thing);
}

bool refuse_as_failed(struct web_request *request, const struct error *error)
{
    return web_refuse(request, MHD_HTTP_INTERNAL_SERVER_ERROR, "failed", "%s", error->text);
}

bool refuse_body(struct web_request *request, const struct error *error)
{
    return web_refuse(request, MHD_HTTP_BAD_REQUEST, "bad_body", "%s", error->text);
}

bool ask_integer(struct web_request *request, const char *name, int64_t min, int64_t max,
                 int64_t *value)
{
    const char *text = query_value(&request->query, name);
    struct error error;
    if (!text || (parse_integer(text, value, &error) && *value >= min && *value <= max))
        return true;
    fail(&error, "'%.32s' is not a whole number from %" PRId64 " to %" PRId64, text, min, max);
    return refuse_parameter(request, name, error.text);
}

static bool find_choice(struct web_request *request, const char *name, const char *const names[],
                        const char *word, int *choice)
{
    *choice = name_find(names, word);
    if (*choice >= 0)
        return true;
    char choices[200];
    struct error error;
    fail(&error, "'%.32s' is not known; give %s", word,
         name_choices(names, choices, sizeof choices));
    return refuse_parameter(request, name, error.text);
}

bool ask_choice(struct web_request *request, const char *name, const char *const names[],
                int *choice)
{
    const char *word = query_value(&request->query, name);
    return !word || find_choice(request, name, names, word, choice);
}

bool ask_set(struct web_request *request, const char *name, const char *const names[],
             unsigned *set)
{
    const char *list = query_value(&request->query, name);
    if (!list)
        return true;
    char words[QUERY_MAX_LENGTH];
    text_copy(words, sizeof words, list);
    *set = 0;
    for (char *rest = words; rest;) {
        int choice = 0;
        if (!find_choice(request, name, names, text_trim(strsep(&rest, ",")), &choice))
            return false;
        *set |= 1U << choice;
    }
    return true;
}

/* The plus sign of "10:00:00+02:00", typed straight into an address, reaches us as a space. */
static void restore_plus(char *time)
{
    char *space = strrchr(time, ' ');
    if (space && isdigit((unsigned char)space[1]) && memchr(time, ':', (size_t)(space - time)))
        *space = '+';
}

static bool ask_time(struct web_request *request, const char *name,
                     bool (*parse)(const char *, int64_t *, struct error *), int64_t *time_us)
{
    const char *given = query_value(&request->query, name);
    if (!given)
        return true;
    char text[QUERY_MAX_LENGTH];
    text_copy(text, sizeof text, given);
    restore_plus(text);
    struct error error;
    return parse(text, time_us, &error) || refuse_parameter(request, name, error.text);
}

bool ask_span(struct web_request *request, int64_t *from_us, int64_t *to_us)
{
    if (!ask_time(request, "from", utc_parse, from_us) ||
        !ask_time(request, "to", utc_parse_end, to_us))
        return false;
    return *from_us == TIME_UNKNOWN || *to_us == TIME_UNKNOWN || *from_us <= *to_us ||
           refuse_parameter(request, "from", "it is later than 'to'; swap them");
}

bool ask_text(struct web_request *request, const char *name, const char **text)
{
    const char *given = query_value(&request->query, name);
    if (!given)
        return true;
    *text = given;
    return text_is_utf8(given) || refuse_parameter(request, name, "it is not UTF-8; encode it so");
}

bool ask_hex_id(struct web_request *request, const char *text, char hex_id[RUN_HEX_ID_SIZE])
{
    struct error error;
    return !text || hex_id_parse(text, hex_id, &error) ||
           refuse_parameter(request, "beacon", error.text);
}

bool ask_id(struct web_request *request, const char *thing, int64_t *id)
{
    struct error error;
    return (parse_integer(request->subject, id, &error) && *id > 0) ||
           refuse_as_missing(request, thing);
}
