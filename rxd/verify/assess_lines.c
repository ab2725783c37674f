/* A check for each line of the report that counts. The tables of lines drive it all. */
#include <stdlib.h>

#include "rxd/judge/series.h"
#include "rxd/record/names.h"
#include "rxd/report/wording.h"
#include "rxd/verify/assess.h"

#define UNMISSABLE_CN0_DBHZ 45.0 /* far above where the receiver begins to lose bursts */

/* Whether the line should have had a verdict for this kind of beacon. */
static bool applies(int line, const struct result *result, enum waveform waveform)
{
    const struct quantity_info *info = line_info(line);
    if (line < QUANTITY_COUNT && info->source && quantity_belongs(info, waveform))
        return true;
    /* What only a longer series can show is left out until someone asks for it. */
    return result->standing > STANDING_PROVISIONAL && limit_exists(result->limit);
}

static bool counts(const struct plan *plan, int line, const struct result *result,
                   enum waveform waveform)
{
    /* The check of the messages says more, and cannot be left out. */
    if (plan->skipped.has[line] || line == SERIES_FAULTY_MESSAGES)
        return false;
    if (plan->required.has[line] || plan->checks.has[line] || plan->judge.tighter[line].given)
        return true;
    return !plan->checks.given && applies(line, result, waveform);
}

static const char *reason_for(int line, const struct result *result)
{
    if (result_note(result))
        return result_note(result);
    if (result->count == 0 && line_info(line)->kind == QUANTITY_KIND_POWER)
        return "not measured; it needs a power calibration";
    if (result->count == 0)
        return "not measured";
    if (limit_exists(result->limit))
        return NULL;
    return line_info(line)->source ? "its limit needs a calibration" : "it has no limit";
}

static void check_line(const struct plan *plan, int line, const struct result *result,
                       struct outcome *outcome)
{
    struct check *check = outcome_add(outcome, line_info(line)->key);
    check->required = plan->required.has[line];
    check_set_figure(check, line_info(line), result);
    const char *reason = reason_for(line, result);
    if (reason)
        check_note(check, "%s", reason);
    if (check->required && line < QUANTITY_COUNT && result->verdict != VERDICT_FAIL &&
        result->judged > 0 && result->judged < plan_bursts(plan)) {
        check->verdict = VERDICT_NOT_JUDGED;
        check_note(check, "judged in only %d bursts", result->judged);
    }
    if (check->required && check->verdict == VERDICT_NOT_JUDGED)
        check_note(check, "the plan requires a verdict on it");
    if (plan->strict && check->verdict == VERDICT_MARGINAL)
        check_note(check, "marginal, and the plan is strict");
}

static void remark_on_reception(const struct series *series, struct outcome *outcome)
{
    unsigned caveats = 0;
    for (size_t i = 0; i < series->input.record_count; i++) {
        caveats |= series->input.records[i].caveats;
        if (series->input.records[i].simulated)
            outcome_remark(outcome, "The bursts were simulated: no beacon was tested.");
    }
    for (const struct flag_name *name = caveat_names; name->code; name++)
        if (caveats & name->flag)
            outcome_remark(outcome, phrase_of("Warning: %s", name->text).text);
    for (size_t i = 0; i < series->event_count; i++)
        if (series->events[i].kind == EVENT_MISSING || series->events[i].kind == EVENT_SILENCE)
            outcome_remark(outcome, phrase_of("%s: %s.",
                                              word_moment(series->events[i].record->time_us,
                                                          series->events[i].record->offset_s)
                                                  .text,
                                              series->events[i].text)
                                        .text);
}

/* Whether a hole in an ordinary beacon's schedule can only be the beacon's doing. */
static bool misses_nothing(const struct hearing *hearing, const struct series *series)
{
    for (size_t i = 0; i < series->burst_count; i++) {
        const struct series_burst *burst = &series->bursts[i];
        if (burst->record->waveform != WAVEFORM_GEN1 || burst->content.elt_dt ||
            !(burst->record->cn0_dbhz >= UNMISSABLE_CN0_DBHZ))
            return false;
    }
    return (size_t)hearing->counts[ROLE_COUNTED] == hearing->burst_count &&
           hearing_is_unbroken(hearing);
}

/* A report excuses missing bursts. A test must not, or a period twice too long would pass. */
static void judge_missing(const struct hearing *hearing, const struct series *series,
                          struct result *result)
{
    const struct plan *plan = hearing->plan;
    const struct tighter_limit *own = &plan->judge.tighter[SERIES_MISSING_BURSTS];
    double count = result->max;
    for (size_t i = 0; i < series->event_count; i++)
        count += series->events[i].kind == EVENT_SILENCE; /* one at least */
    bool is_wanted = own->given || (!plan->skipped.has[SERIES_REPETITION_MAX_S] &&
                                    misses_nothing(hearing, series));
    if (count == 0 || !is_wanted)
        return;
    struct limit limit = own->given ? own->limit : (struct limit){NAN, 0};
    const struct measurement reading = {
        count, 0, limit.min, limit.max,
        judge_value(line_info(SERIES_MISSING_BURSTS), count, 0, limit)};
    *result = (struct result){0};
    result_add(result, &reading, STANDING_COUNTED, NULL);
}

static void check_lines(const struct hearing *hearing, const struct series *series,
                        struct outcome *outcome)
{
    const struct plan *plan = hearing->plan;
    for (int line = 0; line < LINE_COUNT; line++) {
        struct result result = series->results[line];
        if (series->self_test_results[line].count > 0)
            result_merge(&result, &series->self_test_results[line]);
        if (line == SERIES_MISSING_BURSTS)
            judge_missing(hearing, series, &result);
        if (counts(plan, line, &result, series->input.records->waveform))
            check_line(plan, line, &result, outcome);
    }
    remark_on_reception(series, outcome);
}

bool assess_lines(const struct hearing *hearing, struct outcome *outcome)
{
    struct record *records = calloc(hearing->burst_count + 1, sizeof *records);
    if (!records)
        return false;
    struct series_input input = {.judge = &hearing->plan->judge,
                                 .records = records,
                                 .incidents = hearing->incidents,
                                 .incident_count = hearing->incident_count};
    for (size_t i = 0; i < hearing->burst_count; i++)
        if (heard_is_own(&hearing->bursts[i]))
            records[input.record_count++] = hearing->bursts[i].record;

    struct series series;
    bool judged = series_judge(&input, &series);
    if (judged && input.record_count > 0)
        check_lines(hearing, &series, outcome);
    series_free(&series);
    free(records);
    return judged;
}
