/* An event's id. */
#include "rxd/api/event_id.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "rxd/base/text.h"

enum {
    MAX_DIGITS = 18
};

const char *event_id_format(struct log_ends place, char text[EVENT_ID_SIZE])
{
    (void)snprintf(text, EVENT_ID_SIZE, "%" PRId64, place.record_id);
    if (place.incident_id > 0)
        text_append(text, EVENT_ID_SIZE, "-%" PRId64, place.incident_id);
    return text;
}

static bool take_id(const char **at, int64_t *id)
{
    size_t digits = strspn(*at, "0123456789");
    *id = strtoll(*at, NULL, 10);
    *at += digits;
    return digits > 0 && digits <= MAX_DIGITS;
}

bool event_id_parse(const char *text, struct log_ends *place)
{
    place->incident_id = 0;
    if (!take_id(&text, &place->record_id))
        return false;
    return !*text || (*text++ == '-' && take_id(&text, &place->incident_id) && !*text);
}
