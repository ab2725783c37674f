/* Times, runs and marks as people read them. */
#pragma once

#include "rxd/judge/series.h"

/* Returned by value, so that several can be arguments of one call. */
struct wording {
    char text[4 * RUN_TEXT_SIZE];
};

/* "2026-01-05 10:00:00 UTC" or, if the time is not known, the offset into the stream. */
struct wording word_moment(int64_t time_us, double offset_s);

/* Its number, name, condition, model, serial and times. */
struct wording word_run(const struct run *run);

/* Its kind and figures. */
struct wording word_mark(const struct mark *mark);

typedef void timeline_visitor(void *context, const char *moment, const char *text);

/* Visits a series' marks and events in order of time. A long list is cut short, and says so. */
void word_timeline(const struct series *series, timeline_visitor *visit, void *context);
