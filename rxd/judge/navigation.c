/* The encoded position against the operator's marks, C/S T.001 4.5.5. */
#include "rxd/judge/navigation.h"

#include "decoder/schedule.h"
#include "rxd/judge/parts.h"

#define EARTH_RADIUS_M         6367e3
#define TRUE_POSITION_M        10.0   /* how well the true point must be known, 4.5.5.3 */
#define USER_LOCATION_ERROR_M  5250.0 /* 4.5.5.3 */
#define ELT_DT_ERROR_M         200.0  /* 4.5.5.6 */
#define EXTERNAL_ACQUISITION_S 60.0   /* 4.5.5.5 */

enum {
    NAVIGATION_MARKS = 1U << MARK_POSITION | 1U << MARK_NAVIGATION_REMOVED,
};

double position_distance_m(struct position a, struct position b)
{
    double radians = M_PI / 180;
    double north = sin((b.latitude_deg - a.latitude_deg) * radians / 2);
    double east = sin((b.longitude_deg - a.longitude_deg) * radians / 2);
    double haversine =
        north * north + cos(a.latitude_deg * radians) * cos(b.latitude_deg * radians) * east * east;
    return 2 * EARTH_RADIUS_M * asin(sqrt(fmin(haversine, 1)));
}

static struct limit error_limit(const struct content *content)
{
    if (content->elt_dt)
        return (struct limit){NAN, ELT_DT_ERROR_M};
    if (content->user_protocol)
        return (struct limit){NAN, USER_LOCATION_ERROR_M};
    return line_info(SERIES_POSITION_ERROR_M)->limit;
}

static double error_m(const struct series_burst *burst, const struct mark *truth)
{
    return position_distance_m(burst->content.position,
                               (struct position){truth->latitude_deg, truth->longitude_deg});
}

static bool is_at(const struct series_burst *burst, const struct mark *truth)
{
    return error_m(burst, truth) <= error_limit(&burst->content).max;
}

static bool same_place(const struct series_burst *a, const struct series_burst *b)
{
    return position_distance_m(a->content.position, b->content.position) == 0;
}

/* The position that the beacon was sending when a mark was set, if it has been on since. */
static const struct series_burst *held_at(const struct series *series, const struct mark *mark)
{
    const struct series_burst *next = bursts_after(series, mark, 0).begin;
    if (next == series->bursts + series->burst_count)
        return NULL;
    const struct mark *switched = mark_before(series, next, SWITCH_MARKS);
    for (const struct series_burst *burst = next; burst-- > series->bursts;) {
        if (switched && seconds_since(switched, burst) < 0)
            break;
        if (burst->content.fine_position)
            return burst;
    }
    return NULL;
}

/* If bursts went unheard just before this one, what it shows may have begun in one of those. */
static double timing_uncertainty_s(const struct series *series, const struct mark *mark,
                                   const struct series_burst *burst)
{
    bool is_first = burst == series->bursts || seconds_since(mark, burst - 1) < 0;
    if (is_first ? listened_since(series, mark, burst) : burst->follows && !burst->missing)
        return MARK_UNCERTAINTY_S;
    return seconds_since(mark, burst) - (is_first ? 0 : seconds_since(mark, burst - 1));
}

static void add_error(const struct series *series, const struct series_burst *burst,
                      const struct mark *truth, struct result *results)
{
    if (!truth || !burst->content.fine_position)
        return;
    struct measurement reading = reading_of(series, SERIES_POSITION_ERROR_M, error_m(burst, truth),
                                            TRUE_POSITION_M, error_limit(&burst->content));
    result_add(&results[SERIES_POSITION_ERROR_M], &reading, STANDING_COUNTED, NULL);
}

/* A beacon that has been moved goes on sending the old position until its next fix. */
static void judge_position(struct series *series, const struct mark *truth)
{
    struct burst_range range = bursts_after(series, truth, 1U << MARK_POSITION);
    const struct series_burst *burst = range.begin;
    const struct series_burst *held = held_at(series, truth);
    bool moved = held && !is_at(held, truth) && mark_before(series, held, 1U << MARK_POSITION);
    if (moved && burst < range.end) {
        while (burst < range.end && (!burst->content.fine_position || same_place(burst, held)))
            burst++;
        if (burst < range.end)
            series_count(series, SERIES_UPDATE_DELAY_S, seconds_since(truth, burst),
                         timing_uncertainty_s(series, truth, burst));
        else
            series_count_if_late(series, SERIES_UPDATE_DELAY_S, seconds_since(truth, burst - 1),
                                 MARK_UNCERTAINTY_S, line_info(SERIES_UPDATE_DELAY_S)->limit);
    }
    for (; burst < range.end; burst++)
        add_error(series, burst, truth, series->results);
}

/* From the first burst with one position to the first with the next. */
static void judge_update_intervals(struct series *series)
{
    const struct series_burst *changed = NULL;
    const struct series_burst *held = NULL;
    for (size_t i = 0; i < series->living_count; i++) {
        const struct series_burst *burst = &series->bursts[i];
        const struct content *content = &burst->content;
        if (!burst->follows || burst->missing)
            changed = NULL;
        if (!content->fine_position || content->elt_dt || content->external_position ||
            (held && same_place(held, burst)))
            continue;
        /* Only in a navigation test: on a bench, firmware is often fed positions at will. */
        if (changed && mark_before(series, burst, 1U << MARK_POSITION))
            series_count(series, SERIES_UPDATE_INTERVAL_S,
                         burst->record->offset_s - changed->record->offset_s, PERIOD_MAX_S);
        changed = burst;
        held = burst;
    }
}

static void judge_acquisition(struct series *series, const struct mark *activation,
                              struct burst_range range)
{
    const struct series_burst *burst = range.begin;
    while (burst + 1 < range.end && !burst->content.has_position)
        burst++;
    const struct mark *navigation = mark_before(series, burst, NAVIGATION_MARKS);
    const struct mark *removed = mark_before(series, burst, 1U << MARK_NAVIGATION_REMOVED);
    if (navigation ? navigation == removed : !burst->content.has_position)
        return;

    /* If navigation was withheld at first, the time counts from when it came back. */
    const struct mark *start = removed && navigation > activation ? navigation : activation;
    struct limit limit = line_info(SERIES_ACQUISITION_TIME_S)->limit;
    if (burst->content.has_position && burst->content.external_position)
        limit.max = EXTERNAL_ACQUISITION_S;
    double time_s = seconds_since(start, burst);
    if (!burst->content.has_position)
        series_count_if_late(series, SERIES_ACQUISITION_TIME_S, time_s, MARK_UNCERTAINTY_S, limit);
    else if (!navigation)
        series_excuse(series, SERIES_ACQUISITION_TIME_S, time_s,
                      "no position mark shows that navigation was there from the start");
    else
        series_count_within(series, SERIES_ACQUISITION_TIME_S, time_s,
                            timing_uncertainty_s(series, start, burst), limit);
}

/* Switched on without navigation, a beacon must have forgotten its own receiver's position. */
static void judge_clearance(struct series *series, const struct mark *activation)
{
    struct burst_range range = bursts_after(series, activation, SWITCH_MARKS | 1U << MARK_POSITION);
    if (range.begin == range.end)
        return;
    const struct mark *navigation = mark_before(series, range.begin, NAVIGATION_MARKS);
    if (!navigation || navigation->kind != MARK_NAVIGATION_REMOVED ||
        navigation->time_us > activation->time_us)
        return;
    int count = 0;
    for (const struct series_burst *burst = range.begin; burst < range.end; burst++)
        count += burst->content.has_position && !burst->content.external_position;
    series_count(series, SERIES_UNCLEARED_POSITIONS, count, 0);
}

static void judge_last_valid(struct series *series, const struct mark *removed)
{
    struct burst_range range = bursts_after(series, removed, SWITCH_MARKS | 1U << MARK_POSITION);
    if (range.begin == range.end || !held_at(series, removed))
        return;
    const struct series_burst *burst = range.begin;
    while (burst < range.end && burst->content.has_position)
        burst++;
    if (burst == range.end)
        series_count_if_late(series, SERIES_LAST_VALID_POSITION_MIN,
                             seconds_since(removed, burst - 1) / 60, MARK_UNCERTAINTY_S / 60,
                             line_info(SERIES_LAST_VALID_POSITION_MIN)->limit);
    else
        series_count(series, SERIES_LAST_VALID_POSITION_MIN, seconds_since(removed, burst) / 60,
                     (timing_uncertainty_s(series, removed, burst) + PERIOD_MAX_S) / 60);
}

void judge_navigation(struct series *series)
{
    for (size_t i = 0; i < series->input.mark_count; i++) {
        const struct mark *mark = &series->input.marks[i];
        if (mark->kind == MARK_POSITION) {
            judge_position(series, mark);
        } else if (mark->kind == MARK_NAVIGATION_REMOVED) {
            judge_last_valid(series, mark);
        } else if (mark->kind == MARK_ACTIVATION) {
            struct burst_range range = bursts_after(series, mark, SWITCH_MARKS);
            if (range.begin < range.end)
                judge_acquisition(series, mark, range);
            judge_clearance(series, mark);
        }
    }
    judge_update_intervals(series);
    for (size_t i = 0; i < series->self_test_count; i++) {
        const struct series_burst *burst = &series->self_tests[i];
        add_error(series, burst, mark_before(series, burst, 1U << MARK_POSITION),
                  series->self_test_results);
    }
}
