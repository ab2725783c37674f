/* Adds readings and events to a series. */
#include <stdarg.h>
#include <stdio.h>

#include "rxd/judge/limits.h"
#include "rxd/judge/parts.h"

struct measurement reading_of(const struct series *series, int line, double value,
                              double uncertainty, struct limit limit)
{
    /* C/S T.001's limits are not put on a beacon that it does not cover. */
    if (series->waveform == WAVEFORM_GEN2 && !quantity_belongs(line_info(line), WAVEFORM_GEN2))
        limit = NO_LIMIT;
    limit = limit_tightened(series->input.judge, line, limit);
    return (struct measurement){value, uncertainty, limit.min, limit.max,
                                judge_value(line_info(line), value, uncertainty, limit)};
}

void series_count_within(struct series *series, int line, double value, double uncertainty,
                         struct limit limit)
{
    struct measurement reading = reading_of(series, line, value, uncertainty, limit);
    result_add(&series->results[line], &reading, STANDING_COUNTED, NULL);
}

void series_count(struct series *series, int line, double value, double uncertainty)
{
    series_count_within(series, line, value, uncertainty, line_info(line)->limit);
}

void series_excuse(struct series *series, int line, double value, const char *note)
{
    struct measurement reading = reading_of(series, line, value, NAN, line_info(line)->limit);
    result_add(&series->results[line], &reading, STANDING_EXCUSED, note);
}

void count_bursts(struct series *series, int line, int count, bool all_heard, struct limit limit)
{
    struct measurement reading = reading_of(series, line, count, 0, limit);
    if (all_heard || count >= limit.min)
        result_add(&series->results[line], &reading, STANDING_COUNTED, NULL);
    else
        result_add(&series->results[line], &reading, STANDING_EXCUSED,
                   "the first or the last may not have been heard");
}

void series_count_if_late(struct series *series, int line, double value, double uncertainty,
                          struct limit limit)
{
    struct measurement reading = reading_of(series, line, value, uncertainty, limit);
    result_add(&series->results[line], &reading,
               value > reading.limit_max ? STANDING_COUNTED : STANDING_PROVISIONAL,
               "at least this: the change had not come by the last burst");
}

void series_note_event(struct series *series, enum event_kind kind, const struct record *record,
                       const char *format, ...)
{
    struct series_event *event = &series->events[series->event_count++];
    *event = (struct series_event){.kind = kind, .record = record};
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(event->text, sizeof event->text, format, arguments);
    va_end(arguments);
}
