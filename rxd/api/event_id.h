/*
 * An event's id is a place in the log: the id of the last burst sent and, after a hyphen, that of
 * the last incident if there has been one. So "17" or "17-3".
 */
#pragma once

#include "rxd/log/log.h"

enum {
    EVENT_ID_SIZE = 48
};

/* Returns `text`. */
const char *event_id_format(struct log_ends place, char text[EVENT_ID_SIZE]);
bool event_id_parse(const char *text, struct log_ends *place);
