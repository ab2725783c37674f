/* Reads and writes UTC. */
#include "rxd/base/utc.h"

#include <ctype.h>
#include <math.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>
#include <time.h>

#include "rxd/base/number.h"
#include "rxd/base/text.h"

#define US_PER_MINUTE (60 * US_PER_SECOND)
#define US_PER_DAY    (86400 * US_PER_SECOND)
#define FIRST_US      (-62167219200 * US_PER_SECOND) /* the start of the year 0 */
#define END_US        (253402300800 * US_PER_SECOND) /* the end of the year 9999 */
#define LONGEST_AGO_S 3e10

int64_t utc_now(void)
{
    struct timespec now = {0};
    (void)clock_gettime(CLOCK_REALTIME, &now);
    return now.tv_sec * US_PER_SECOND + now.tv_nsec / 1000;
}

double monotonic_s(void)
{
    struct timespec now = {0};
    (void)clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec * 1e-9;
}

int64_t utc_from_civil(struct civil_time civil)
{
    if (civil.year < 0 || civil.year > 9999 || civil.month < 1 || civil.month > 12 ||
        civil.second < 0 || civil.second > 60)
        return TIME_UNKNOWN;
    struct tm minute = {.tm_year = civil.year - 1900,
                        .tm_mon = civil.month - 1,
                        .tm_mday = civil.day,
                        .tm_hour = civil.hour,
                        .tm_min = civil.minute};
    int64_t seconds = timegm(&minute);
    /* timegm() carries a field that is out of range into the next one. */
    if (minute.tm_mday != civil.day || minute.tm_mon != civil.month - 1 ||
        minute.tm_hour != civil.hour || minute.tm_min != civil.minute)
        return TIME_UNKNOWN;
    return (seconds + civil.second) * US_PER_SECOND;
}

/* Each take_ function moves `*at` past what it reads. */
static bool take_one_of(const char **at, const char *characters)
{
    if (**at == '\0' || !strchr(characters, **at))
        return false;
    ++*at;
    return true;
}

static bool take_digits(const char **at, int count, int *value)
{
    for (*value = 0; count > 0; count--, ++*at) {
        if (!isdigit((unsigned char)**at))
            return false;
        *value = *value * 10 + (**at - '0');
    }
    return true;
}

static bool take_date(const char **at, struct civil_time *civil)
{
    return take_digits(at, 4, &civil->year) && take_one_of(at, "-") &&
           take_digits(at, 2, &civil->month) && take_one_of(at, "-") &&
           take_digits(at, 2, &civil->day);
}

static bool take_clock(const char **at, struct civil_time *civil, int64_t *fraction_us)
{
    if (!take_digits(at, 2, &civil->hour) || !take_one_of(at, ":") ||
        !take_digits(at, 2, &civil->minute))
        return false;
    if (!take_one_of(at, ":"))
        return true;
    if (!take_digits(at, 2, &civil->second))
        return false;
    if (!take_one_of(at, ".,"))
        return true;
    const char *first = *at;
    for (int64_t weight = US_PER_SECOND / 10; isdigit((unsigned char)**at); weight /= 10, ++*at)
        *fraction_us += weight * (**at - '0');
    return *at > first;
}

/* A space with no sign after it counts as a plus, which is what a URL makes of one. */
static bool read_offset(const char *at, int64_t *offset_us)
{
    bool spaced = take_one_of(&at, " ");
    if (strcasecmp(at, "Z") == 0 || strcasecmp(at, "UTC") == 0)
        return true;
    int sign = *at == '-' ? -1 : 1;
    int hours = 0;
    int minutes = 0;
    if ((!take_one_of(&at, "+-") && !spaced) || !take_digits(&at, 2, &hours))
        return false;
    if ((take_one_of(&at, ":") || *at != '\0') && !take_digits(&at, 2, &minutes))
        return false;
    *offset_us = US_PER_MINUTE * sign * (hours * 60 + minutes);
    return *at == '\0' && hours < 24 && minutes < 60;
}

static bool refuse(const char *text, struct error *error)
{
    return fail(error,
                "\"%.60s\" is not a time; write it like 2026-01-05, 2026-01-05T10:00:00Z, "
                "2026-01-05T11:00:00+01:00 or -1h",
                text);
}

static bool parse_ago(const char *text, int64_t *time_us, struct error *error)
{
    double seconds = 0;
    if (!isalpha((unsigned char)text[strlen(text) - 1]) || !parse_duration(text, &seconds, error) ||
        seconds < -LONGEST_AGO_S)
        return refuse(text, error);
    *time_us = utc_now() + llround(seconds * US_PER_SECOND);
    return true;
}

static bool parse_calendar(const char *text, int64_t into_day_us, int64_t *time_us,
                           struct error *error)
{
    const char *at = text;
    struct civil_time civil = {0};
    int64_t added_us = 0;
    int64_t offset_us = 0;
    if (!take_date(&at, &civil))
        return refuse(text, error);
    if (*at == '\0')
        added_us = into_day_us;
    else if (!take_one_of(&at, "Tt ") || !take_clock(&at, &civil, &added_us) ||
             (*at != '\0' && !read_offset(at, &offset_us)))
        return refuse(text, error);
    else if (*at == '\0')
        return fail(error, "\"%s\" has no time zone; end it with Z for UTC, or like +01:00", text);
    int64_t whole_us = utc_from_civil(civil);
    if (whole_us == TIME_UNKNOWN)
        return fail(error, "\"%s\" is not in the calendar; the order is year-month-day", text);
    *time_us = whole_us + added_us - offset_us;
    return true;
}

static bool parse(const char *text, int64_t into_day_us, int64_t *time_us, struct error *error)
{
    char copy[64];
    if (!text_copy(copy, sizeof copy, text))
        return refuse(text, error);
    const char *plain = text_trim(copy);
    if (strcasecmp(plain, "now") == 0) {
        *time_us = utc_now();
        return true;
    }
    if (*plain == '-')
        return parse_ago(plain, time_us, error);
    return parse_calendar(plain, into_day_us, time_us, error);
}

bool utc_parse(const char *text, int64_t *time_us, struct error *error)
{
    return parse(text, 0, time_us, error);
}

bool utc_parse_end(const char *text, int64_t *time_us, struct error *error)
{
    return parse(text, US_PER_DAY - 1, time_us, error);
}

char *utc_format(int64_t time_us, char text[UTC_TEXT_SIZE])
{
    text[0] = '\0';
    if (time_us < FIRST_US || time_us >= END_US)
        return text;
    int fraction_us = (int)((time_us - FIRST_US) % US_PER_SECOND);
    time_t seconds = (time_us - fraction_us) / US_PER_SECOND;
    struct tm civil;
    if (!gmtime_r(&seconds, &civil) ||
        snprintf(text, UTC_TEXT_SIZE, "%04d-%02d-%02dT%02d:%02d:%02d.%06dZ", civil.tm_year + 1900,
                 civil.tm_mon + 1, civil.tm_mday, civil.tm_hour, civil.tm_min, civil.tm_sec,
                 fraction_us) >= UTC_TEXT_SIZE)
        text[0] = '\0';
    return text;
}
