/* Places the operator's marks among a series' bursts. */
#include "rxd/judge/parts.h"

bool series_is(const struct series *series, enum condition condition)
{
    return series->input.run && series->input.run->condition == condition;
}

double seconds_since(const struct mark *mark, const struct series_burst *burst)
{
    int64_t time_us = burst->record->time_us;
    return time_us == TIME_UNKNOWN ? NAN : (double)(time_us - mark->time_us) / US_PER_SECOND;
}

const struct mark *mark_before(const struct series *series, const struct series_burst *burst,
                               unsigned kinds)
{
    const struct mark *latest = NULL;
    for (size_t i = 0; i < series->input.mark_count; i++) {
        const struct mark *mark = &series->input.marks[i];
        if (mark->time_us > burst->record->time_us)
            break;
        if (kinds & 1U << mark->kind)
            latest = mark;
    }
    return latest;
}

struct burst_range bursts_after(const struct series *series, const struct mark *mark,
                                unsigned until)
{
    int64_t end_us = INT64_MAX;
    const struct mark *marks_end = series->input.marks + series->input.mark_count;
    for (const struct mark *next = mark + 1; next < marks_end && end_us == INT64_MAX; next++)
        if (until & 1U << next->kind)
            end_us = next->time_us;

    const struct series_burst *last = series->bursts + series->burst_count;
    struct burst_range range = {series->bursts, NULL};
    while (range.begin < last && range.begin->record->time_us < mark->time_us)
        range.begin++;
    range.end = range.begin;
    while (range.end < last && range.end->record->time_us < end_us)
        range.end++;
    return range;
}

static bool reception_broke(const struct series *series, int64_t from_us, int64_t to_us)
{
    for (size_t i = 0; i < series->input.incident_count; i++) {
        const struct incident *incident = &series->input.incidents[i];
        double end_us = (double)incident->time_us + fmax(incident->duration_s, 0) * US_PER_SECOND;
        bool is_break = incident->kind == INCIDENT_GAP || incident->kind == INCIDENT_OUTAGE;
        if (is_break && incident->time_us <= to_us && end_us >= (double)from_us)
            return true;
    }
    return false;
}

bool listened_since(const struct series *series, const struct mark *mark,
                    const struct series_burst *burst)
{
    return seconds_since(mark, burst) <= burst->record->offset_s + MARK_UNCERTAINTY_S &&
           !reception_broke(series, mark->time_us, burst->record->time_us);
}

double silence_after_s(const struct series *series, int64_t time_us)
{
    const struct run *run = series->input.run;
    if (!run || run->end_us == TIME_UNKNOWN || time_us == TIME_UNKNOWN ||
        reception_broke(series, time_us, run->end_us))
        return 0;
    return (double)(run->end_us - time_us) / US_PER_SECOND;
}

bool burst_opens(const struct series *series, const struct series_burst *burst, enum mark_kind kind)
{
    const struct mark *mark = mark_before(series, burst, 1U << kind);
    return mark && bursts_after(series, mark, 0).begin == burst &&
           listened_since(series, mark, burst);
}
