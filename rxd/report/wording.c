/* Times, runs and marks as people read them. */
#include "rxd/report/wording.h"

#include <math.h>

#include "rxd/base/text.h"
#include "rxd/base/utc.h"

enum {
    LONGEST_TIMELINE = 40
};

struct wording word_moment(int64_t time_us, double offset_s)
{
    struct wording wording = {""};
    char time[UTC_TEXT_SIZE] = "";
    if (time_us != TIME_UNKNOWN && *utc_format(time_us, time))
        text_append(wording.text, sizeof wording.text, "%.10s %.8s UTC", time, time + 11);
    else
        text_append(wording.text, sizeof wording.text, "%.1f s into the stream", offset_s);
    return wording;
}

struct wording word_run(const struct run *run)
{
    struct wording wording = {""};
    char *text = wording.text;
    text_append(text, sizeof wording.text, "Run %lld, %s: %s", (long long)run->id, run->name,
                condition_names[run->condition]);
    if (run->model[0])
        text_append(text, sizeof wording.text, ", model %s", run->model);
    if (run->serial[0])
        text_append(text, sizeof wording.text, ", serial %s", run->serial);
    text_append(text, sizeof wording.text, ", from %s", word_moment(run->start_us, NAN).text);
    if (run->end_us == TIME_UNKNOWN)
        text_append(text, sizeof wording.text, ", not ended");
    else
        text_append(text, sizeof wording.text, " to %s", word_moment(run->end_us, NAN).text);
    return wording;
}

struct wording word_mark(const struct mark *mark)
{
    struct wording wording = {""};
    text_append(wording.text, sizeof wording.text, "Mark: %s", mark_names[mark->kind]);
    if (mark->kind == MARK_TEMPERATURE)
        text_append(wording.text, sizeof wording.text, " %g °C", mark->temperature_c);
    if (mark->kind == MARK_POSITION)
        text_append(wording.text, sizeof wording.text, " %.6f,%.6f", mark->latitude_deg,
                    mark->longitude_deg);
    return wording;
}

void word_timeline(const struct series *series, timeline_visitor *visit, void *context)
{
    size_t marks = 0;
    size_t events = 0;
    size_t total = series->input.mark_count + series->event_count;
    while (marks + events < total && marks + events < LONGEST_TIMELINE) {
        const struct series_event *event = &series->events[events];
        if (marks < series->input.mark_count &&
            (events == series->event_count ||
             series->input.marks[marks].time_us <= event->record->time_us)) {
            const struct mark *mark = &series->input.marks[marks++];
            visit(context, word_moment(mark->time_us, NAN).text, word_mark(mark).text);
        } else {
            visit(context, word_moment(event->record->time_us, event->record->offset_s).text,
                  event->text);
            events++;
        }
    }
    if (marks + events < total) {
        struct wording rest = {""};
        text_append(rest.text, sizeof rest.text, "%zu more; the JSON form has them all",
                    total - marks - events);
        visit(context, "", rest.text);
    }
}
