/* The messages that withdraw an alert: C/S T.001 3.4, and the same in C/S T.018. */
#include "decoder/schedule.h"
#include "rxd/judge/parts.h"

struct series_burst *judge_cancellation(struct series *series, struct series_burst *first)
{
    const struct series_burst *end = series->bursts + series->burst_count;
    struct series_burst *burst = first;
    int count = 1;
    while (burst + 1 < end && burst[1].follows) {
        if (period_is_single(series, burst + 1, (CANCELLATION_MIN_S + CANCELLATION_MAX_S) / 2))
            series_count(series, SERIES_CANCELLATION_INTERVAL_S, burst[1].period_s,
                         burst[1].period_uncertainty_s);
        if (!burst[1].follows)
            break;
        burst++;
        count += 1 + burst->missing;
    }
    /* Reactivation may cut them short, so only silence shows that there were too few. */
    bool ended = burst + 1 == end &&
                 silence_after_s(series, burst->record->time_us) > 2 * CANCELLATION_MAX_S;
    count_bursts(series, SERIES_CANCELLATION_BURSTS, count,
                 ended && burst_opens(series, first, MARK_DEACTIVATION),
                 line_info(SERIES_CANCELLATION_BURSTS)->limit);
    return burst;
}

static void judge_deactivation(struct series *series, const struct mark *mark)
{
    struct burst_range range = bursts_after(series, mark, 1U << MARK_ACTIVATION);
    const struct series_burst *burst = range.begin;
    while (burst < range.end && !burst->content.cancellation)
        burst++;
    if (burst < range.end && listened_since(series, mark, burst))
        series_count(series, SERIES_CANCELLATION_DELAY_S, seconds_since(mark, burst),
                     MARK_UNCERTAINTY_S);
    else if (burst == series->bursts + series->burst_count && burst > series->bursts &&
             !burst[-1].content.cancellation &&
             silence_after_s(series, mark->time_us) > 2 * CANCELLATION_MAX_S)
        series_count(series, SERIES_CANCELLATION_BURSTS, 0, 0);
}

void judge_deactivations(struct series *series)
{
    for (size_t i = 0; i < series->input.mark_count; i++)
        if (series->input.marks[i].kind == MARK_DEACTIVATION)
            judge_deactivation(series, &series->input.marks[i]);
}
