/* Collects the facts about a recording; the first to be offered wins. */
#include "rxd/recording/layout.h"

#include <math.h>
#include <stdlib.h>
#include <time.h>

#include "rxd/recording/input.h"

/* Outside these, the digits are taken to be something other than a date. */
enum {
    FIRST_YEAR = 1980,
    LAST_YEAR = 2200
};

void layout_init(struct layout *layout)
{
    *layout = (struct layout){.data_bytes = LENGTH_UNKNOWN,
                              .rate_hz.value = NAN,
                              .center_hz.value = NAN,
                              .start_us = TIME_UNKNOWN};
}

void layout_release(struct layout *layout)
{
    free(layout->segments);
    layout_init(layout);
}

void fact_offer(struct fact *fact, double value, const char *origin)
{
    if (isnan(fact->value) && isfinite(value) && value > 0)
        *fact = (struct fact){value, origin};
}

static int64_t utc_from_local(struct civil_time time)
{
    struct tm fields = {.tm_year = time.year - 1900,
                        .tm_mon = time.month - 1,
                        .tm_mday = time.day,
                        .tm_hour = time.hour,
                        .tm_min = time.minute,
                        .tm_sec = time.second,
                        .tm_isdst = -1};
    return mktime(&fields) * US_PER_SECOND;
}

void layout_offer_start(struct layout *layout, struct civil_time time, int millisecond,
                        bool is_local, const char *origin)
{
    if (layout->start_us != TIME_UNKNOWN || time.year < FIRST_YEAR || time.year > LAST_YEAR ||
        millisecond > 999 || utc_from_civil(time) == TIME_UNKNOWN)
        return;
    layout->start_us = is_local ? utc_from_local(time) : utc_from_civil(time);
    layout->start_us += (int64_t)millisecond * 1000;
    layout->start_origin = origin;
    layout->start_is_local = is_local;
}
