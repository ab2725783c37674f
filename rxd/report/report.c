/* Cuts a beacon's records into runs, judges each, and gathers the results by condition. */
#include "rxd/report/report.h"

#include <stdlib.h>

#include "rxd/log/evidence.h"
#include "rxd/record/record_json.h"
#include "rxd/report/model.h"

/* Where runs overlap, the one that began last has the burst. */
static const struct report_run *run_of(const struct report *report, const struct record *record)
{
    for (size_t i = report->run_count; i-- > 0;) {
        const struct run *run = &report->runs[i].run;
        if (record->time_us >= run->start_us &&
            (run->end_us == TIME_UNKNOWN || record->time_us < run->end_us))
            return &report->runs[i];
    }
    return NULL;
}

static bool add_part(struct report *report, const struct report_run *run, size_t begin, size_t end)
{
    struct report_part *parts = reallocarray(report->parts, report->part_count + 1, sizeof *parts);
    if (!parts)
        return false;
    report->parts = parts;
    struct report_part *part = &parts[report->part_count++];
    *part = (struct report_part){.run = run};
    struct series_input input = {
        .judge = &report->judge,
        .records = report->records + begin,
        .record_count = end - begin,
        .run = run ? &run->run : NULL,
        .marks = run ? run->marks : NULL,
        .mark_count = run ? run->mark_count : 0,
        .incidents = report->incidents,
        .incident_count = report->incident_count,
    };
    report->has_runs |= run != NULL;
    return series_judge(&input, &part->series);
}

/* Each part begins with a decoded burst, so none is empty. */
static bool judge_parts(struct report *report)
{
    size_t begin = 0;
    while (begin < report->record_count && report->records[begin].status == RECORD_UNDECODED)
        begin++;
    while (begin < report->record_count) {
        const struct report_run *run = run_of(report, &report->records[begin]);
        size_t end = begin + 1;
        while (end < report->record_count && (report->records[end].status == RECORD_UNDECODED ||
                                              run_of(report, &report->records[end]) == run))
            end++;
        if (!add_part(report, run, begin, end))
            return false;
        begin = end;
    }
    return true;
}

static void gather(struct report_column *column, const struct report_part *part)
{
    const struct series *series = &part->series;
    column->bursts += series->burst_count + series->self_test_count;
    column->self_tests += series->self_test_count;
    column->verdict = verdict_worst(column->verdict, series->verdict);
    for (int line = 0; line < LINE_COUNT; line++) {
        result_merge(&column->results[line], &series->results[line]);
        result_merge(&column->self_test_results[line], &series->self_test_results[line]);
    }
    for (size_t i = 0; i < series->input.mark_count; i++) {
        double temperature_c = series->input.marks[i].temperature_c;
        column->temperature_c.min = fmin(column->temperature_c.min, temperature_c);
        column->temperature_c.max = fmax(column->temperature_c.max, temperature_c);
    }
}

/* Where there are only self-tests, they have nothing to stand apart from. */
static void fall_back_on_self_tests(struct report_column *column)
{
    for (int line = 0; column->bursts == column->self_tests && line < LINE_COUNT; line++)
        result_merge(&column->results[line], &column->self_test_results[line]);
}

/* `condition` is CONDITION_COUNT for the bursts outside every run. */
static const struct report_column *add_column(struct report *report, enum condition condition)
{
    struct report_column *column = &report->columns[report->column_count];
    const char *outside = report->has_runs ? "outside_runs" : "all";
    column->name = condition < CONDITION_COUNT ? condition_names[condition] : outside;
    column->temperature_c = NO_LIMIT;
    for (size_t i = 0; i < report->part_count; i++) {
        const struct report_run *run = report->parts[i].run;
        if ((run ? run->run.condition : CONDITION_COUNT) == condition)
            gather(column, &report->parts[i]);
    }
    if (column->bursts == 0)
        return NULL;
    fall_back_on_self_tests(column);
    report->column_count++;
    return column;
}

/* Returns the gradient's column, or NULL. */
static const struct report_column *gather_columns(struct report *report)
{
    /* As laboratories order them: from cold to hot. */
    static const enum condition order[REPORT_MAX_COLUMNS] = {
        CONDITION_COLD,          CONDITION_AMBIENT,  CONDITION_HOT,      CONDITION_MISMATCH,
        CONDITION_THERMAL_SHOCK, CONDITION_LIFETIME, CONDITION_GRADIENT, CONDITION_COUNT,
    };
    const struct report_column *gradient = NULL;
    for (int i = 0; i < REPORT_MAX_COLUMNS; i++) {
        const struct report_column *column = add_column(report, order[i]);
        if (order[i] == CONDITION_GRADIENT)
            gradient = column;
    }
    report->whole.temperature_c = NO_LIMIT;
    for (size_t i = 0; i < report->part_count; i++)
        if (report->parts[i].run || !report->has_runs)
            gather(&report->whole, &report->parts[i]);
    fall_back_on_self_tests(&report->whole);
    return gradient;
}

static bool load_traces(struct log *log, struct report_part *part, struct error *error)
{
    char *text = NULL;
    if (!log_get_traces(log, part_last_burst(part)->record->id, &text, error))
        return false;
    json_t *json = text ? json_loads(text, 0, NULL) : NULL;
    part->traces = json_incref(json_object_get(json, "traces"));
    json_decref(json);
    free(text);
    return true;
}

static enum report_outcome build(struct log *log, const struct report_request *request,
                                 struct report *report, struct error *error)
{
    struct oscillator oscillator;
    if (request->tcxo && !oscillator_parse(request->tcxo, &oscillator, error))
        return REPORT_BAD_REQUEST;
    if (request->from_us > request->to_us && request->to_us != TIME_UNKNOWN) {
        fail(error, "the time ends before it begins; exchange from and to");
        return REPORT_BAD_REQUEST;
    }
    enum report_outcome outcome = report_load(log, request, report, error);
    if (outcome != REPORT_MADE)
        return outcome;
    if (!judge_parts(report)) {
        fail(error, "out of memory");
        return REPORT_FAILED;
    }
    if (!report_join_homers(log, request, report, error))
        return REPORT_FAILED;

    const struct report_column *gradient = gather_columns(report);
    if (request->tcxo && !gradient) {
        fail(error, "the TCXO analysis needs a run whose condition is gradient, and there is none");
        return REPORT_BAD_REQUEST;
    }
    if (request->tcxo) {
        report->has_tcxo = true;
        tcxo_analyse(gradient->results, &oscillator, report->tcxo);
        for (int i = 0; i < TCXO_ROW_COUNT; i++)
            report->whole.verdict = verdict_worst(report->whole.verdict, report->tcxo[i].verdict);
    }
    report_describe(report);
    for (size_t i = 0; i < report->part_count; i++)
        if (!load_traces(log, &report->parts[i], error))
            return REPORT_FAILED;
    return REPORT_MADE;
}

const struct series_burst *part_last_burst(const struct report_part *part)
{
    const struct series *series = &part->series;
    return series->burst_count > 0 ? &series->bursts[series->burst_count - 1]
                                   : &series->self_tests[series->self_test_count - 1];
}

enum report_outcome report_create(struct log *log, const struct report_request *request,
                                  struct report **report, struct error *error)
{
    struct report *made = calloc(1, sizeof *made);
    if (!made) {
        fail(error, "out of memory");
        return REPORT_FAILED;
    }
    if (request->judge)
        made->judge = *request->judge;
    enum report_outcome outcome = build(log, request, made, error);
    if (outcome == REPORT_MADE)
        *report = made;
    else
        report_destroy(made);
    return outcome;
}

void report_destroy(struct report *report)
{
    if (!report)
        return;
    for (size_t i = 0; i < report->part_count; i++) {
        series_free(&report->parts[i].series);
        json_decref(report->parts[i].traces);
    }
    for (size_t i = 0; i < report->run_count; i++)
        free(report->runs[i].marks);
    free(report->parts);
    free(report->runs);
    free(report->incidents);
    free(report->records);
    free(report);
}

enum verdict report_verdict(const struct report *report)
{
    return report->whole.verdict;
}

static bool write_json(json_t *json, FILE *out)
{
    bool ok = json && json_dumpf(json, out, RECORD_JSON_FLAGS) == 0 && fputc('\n', out) != EOF;
    json_decref(json);
    return ok;
}

static bool write_form(const struct report *report, enum report_form form, FILE *out)
{
    switch (form) {
    case REPORT_TEXT:
        return report_write_text(report, out);
    case REPORT_JSON:
        return write_json(report_to_json(report), out);
    case REPORT_CSV:
        return report_write_csv(report, out);
    case REPORT_HTML:
        return report_write_html(report, out);
    case REPORT_TREND:
        return write_json(report_trend_to_json(report), out);
    }
    return false;
}

bool report_write(const struct report *report, enum report_form form, FILE *out)
{
    return write_form(report, form, out) && !ferror(out);
}
