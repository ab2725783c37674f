/* What counts from switching on: the first burst, a self-test's one burst, and the lifetime. */
#include "decoder/schedule.h"
#include "rxd/judge/parts.h"

#define G_SWITCH_FIRST_BURST_MAX_S 15.0         /* C/S T.001 4.5.6 */
#define ELT_DT_LIFETIME_H          (370 / 60.0) /* C/S T.001 4.5.1 */
#define DEAD_AFTER_S               600.0        /* of silence */

static bool self_test_came_first(const struct series *series, const struct mark *mark,
                                 const struct series_burst *burst)
{
    for (size_t i = 0; i < series->self_test_count; i++)
        if (seconds_since(mark, &series->self_tests[i]) >= 0 &&
            series->self_tests[i].record < burst->record)
            return true;
    return false;
}

static struct limit first_burst_limit(const struct series_burst *first, double delay_s)
{
    const struct content *content = &first->content;
    if (first->record->waveform == WAVEFORM_GEN2)
        return (struct limit){NAN, content->epirb ? GEN2_EPIRB_FIRST_BURST_MAX_S
                                                  : GEN2_FIRST_BURST_MAX_S};
    if (content->elt_dt)
        return (struct limit){NAN, ELT_DT_FIRST_BURST_MAX_S};
    /* A mark does not say whether a G-switch set an ELT off, so the nearer limit is taken. */
    if (content->elt && delay_s < (G_SWITCH_FIRST_BURST_MAX_S + FIRST_BURST_MIN_S) / 2)
        return (struct limit){NAN, G_SWITCH_FIRST_BURST_MAX_S};
    return line_info(SERIES_FIRST_BURST_DELAY_S)->limit;
}

void judge_first_bursts(struct series *series)
{
    for (size_t i = 0; i < series->input.mark_count; i++) {
        const struct mark *mark = &series->input.marks[i];
        if (mark->kind != MARK_ACTIVATION)
            continue;
        struct burst_range range = bursts_after(series, mark, SWITCH_MARKS);
        const struct series_burst *first = range.begin;
        if (first == range.end || self_test_came_first(series, mark, first))
            continue;

        struct limit limit = first_burst_limit(first, seconds_since(mark, first));
        if (listened_since(series, mark, first))
            series_count_within(series, SERIES_FIRST_BURST_DELAY_S, seconds_since(mark, first),
                                MARK_UNCERTAINTY_S, limit);
        else
            series_excuse(series, SERIES_FIRST_BURST_DELAY_S, seconds_since(mark, first),
                          "the receiver was not listening all the time since activation");
    }
}

/* Counts the self-tests that follow each activation mark before any other burst does. */
void judge_self_tests(struct series *series)
{
    int count = 0;
    for (size_t i = 0; i < series->self_test_count; i++) {
        const struct series_burst *burst = &series->self_tests[i];
        const struct mark *mark = mark_before(series, burst, SWITCH_MARKS);
        if (!mark || mark->kind != MARK_ACTIVATION)
            continue;
        struct burst_range others = bursts_after(series, mark, SWITCH_MARKS);
        count += others.begin == others.end || others.begin->record > burst->record;
        if (i + 1 < series->self_test_count && mark_before(series, burst + 1, SWITCH_MARKS) == mark)
            continue;
        if (count > 0)
            series_count(series, SERIES_SELF_TEST_BURSTS, count, 0);
        count = 0;
    }
}

static bool power_has_failed(const struct series *series, const struct series_burst *burst)
{
    struct measurement power = series_measurement(series, burst->record, QUANTITY_POWER_DBM);
    return power.verdict > VERDICT_PASS && power.value < power.limit_min;
}

/* From activation or, without that mark, from the first burst. */
static double age_h(const struct series *series, const struct series_burst *burst)
{
    const struct mark *activation = mark_before(series, burst, 1U << MARK_ACTIVATION);
    struct mark first_burst = {.time_us = series->bursts->record->time_us};
    if (first_burst.time_us == TIME_UNKNOWN)
        return NAN;
    return seconds_since(activation ? activation : &first_burst, burst) / 3600;
}

static void add_lowest_power(struct series *series, size_t count)
{
    struct measurement lowest = {.value = NAN};
    for (size_t i = 0; i < count; i++) {
        struct measurement power =
            series_measurement(series, series->bursts[i].record, QUANTITY_POWER_DBM);
        if (isnan(lowest.value) || power.value < lowest.value)
            lowest = power;
    }
    series_count_within(series, SERIES_END_OF_LIFE_POWER_DBM, lowest.value, lowest.uncertainty,
                        (struct limit){lowest.limit_min, lowest.limit_max});
}

void judge_lifetime(struct series *series)
{
    if (!series_is(series, CONDITION_LIFETIME))
        return;

    size_t living = 0;
    while (living < series->burst_count && !power_has_failed(series, &series->bursts[living]))
        living++;
    const struct series_burst *last = &series->bursts[living > 0 ? living - 1 : 0];
    struct limit limit = last->content.elt_dt ? (struct limit){ELT_DT_LIFETIME_H, NAN}
                                              : line_info(SERIES_LIFETIME_H)->limit;
    struct measurement life =
        reading_of(series, SERIES_LIFETIME_H, age_h(series, last), PERIOD_MAX_S / 3600, limit);

    const char *note = NULL;
    if (isnan(last->record->measurements[QUANTITY_POWER_DBM].value))
        note = "time on the air; without a power calibration the end of life cannot be seen";
    bool died = living < series->burst_count ||
                silence_after_s(series, last->record->time_us) > DEAD_AFTER_S;
    bool proven = life.verdict == VERDICT_PASS;
    if (!died && !proven)
        note = "so far: the beacon was still working";
    bool counts = proven ? !note : died;
    result_add(&series->results[SERIES_LIFETIME_H], &life,
               counts ? STANDING_COUNTED : STANDING_EXCUSED, note);

    /* A lifetime test runs the battery flat. What the beacon sends after that is no fault. */
    if (proven)
        series->living_count = living;
    add_lowest_power(series, series->living_count);
}
