/* Which stretch of a listing is wanted, and where the next one begins. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

enum {
    LOG_CURSOR_SIZE = 48
};

enum log_order {
    LOG_NEWEST_FIRST,
    LOG_OLDEST_FIRST,
    LOG_AS_LOGGED, /* by id, for following a live log: only `after.id` counts */
};

/* A row's place. What has no known time is placed, and filtered, by when it was logged. */
struct log_cursor {
    int64_t time_us;
    int64_t id; /* 0 is the place before the first row */
};

/*
 * All zeros asks for everything, newest first. A listing moves `after` to the last row that it
 * gave and sets `more`, so that the same page asks for the next one. LOG_AS_LOGGED also moves it
 * past the rows that did not match.
 */
struct log_page {
    enum log_order order;
    struct log_cursor after;
    int limit; /* 0 for none */
    bool more;
};

/* The cursor as a word that is safe in a URL, and back. */
void log_cursor_format(struct log_cursor cursor, char text[LOG_CURSOR_SIZE]);
bool log_cursor_parse(const char *text, struct log_cursor *cursor);
