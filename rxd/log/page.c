/* A cursor as text. */
#include "rxd/log/page.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

void log_cursor_format(struct log_cursor cursor, char text[LOG_CURSOR_SIZE])
{
    (void)snprintf(text, LOG_CURSOR_SIZE, "%" PRId64 "_%" PRId64, cursor.time_us, cursor.id);
}

bool log_cursor_parse(const char *text, struct log_cursor *cursor)
{
    char *end = NULL;
    struct log_cursor read = {.time_us = strtoll(text, &end, 10)};
    if (*end != '_')
        return false;
    read.id = strtoll(end + 1, NULL, 10);

    /* Only what we would have written passes, which rules out overflow and stray characters. */
    char again[LOG_CURSOR_SIZE];
    log_cursor_format(read, again);
    if (read.id <= 0 || strcmp(again, text) != 0)
        return false;
    *cursor = read;
    return true;
}
