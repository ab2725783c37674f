/* UTC as microseconds since 1970, without leap seconds. */
#pragma once

#include <stdint.h>

#include "rxd/base/error.h"

#define TIME_UNKNOWN  INT64_MIN
#define US_PER_SECOND INT64_C(1000000)

enum {
    UTC_TEXT_SIZE = 32
};

struct civil_time {
    int year, month, day; /* months and days count from 1 */
    int hour, minute, second;
};

int64_t utc_now(void);

/* Seconds from some fixed moment, on a clock that no one can set. */
double monotonic_s(void);

/* Returns TIME_UNKNOWN if the calendar has no such moment. */
int64_t utc_from_civil(struct civil_time civil);

/*
 * Reads RFC 3339 with any offset, a date (its first moment in UTC), "now", or a time before now
 * such as "-1h". A time of day with no offset is refused, since it could be local.
 */
bool utc_parse(const char *text, int64_t *time_us, struct error *error);

/* The same for the end of a span: a date alone stands for its last microsecond. */
bool utc_parse_end(const char *text, int64_t *time_us, struct error *error);

/* Writes "2026-01-05T10:00:00.200000Z", or "" outside the years 0 to 9999. Returns `text`. */
char *utc_format(int64_t time_us, char text[UTC_TEXT_SIZE]);
