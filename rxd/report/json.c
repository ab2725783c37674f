/* The report as JSON. docs/report.md describes the keys. */
#include "decoder/message.h"
#include "rxd/record/json_put.h"
#include "rxd/record/message_json.h"
#include "rxd/record/names.h"
#include "rxd/report/model.h"

enum {
    TCXO_DECIMALS = 4
};

static const char *const event_names[] = {
    [EVENT_GAP] = "gap",
    [EVENT_MISSING] = "missing",
    [EVENT_SILENCE] = "silence",
    [EVENT_RLS_BITS] = "rls_bits",
};

static json_t *result_to_json(const struct quantity_info *quantity, const struct result *result)
{
    json_t *json = json_object();
    put_value(&json, "min", quantity, result->min);
    put_value(&json, "max", quantity, result->max);
    put_value(&json, "last", quantity, result->last);
    put_number(&json, "uncertainty", result->uncertainty, QUANTITY_SCIENTIFIC);
    put_limit(&json, quantity, result->limit);
    put_text(&json, "verdict", verdict_names[result->verdict]);
    put_text(&json, "note", result_note(result));
    return json;
}

static json_t *results_to_json(const struct result *results)
{
    json_t *json = json_object();
    for (int line = 0; line < LINE_COUNT; line++)
        if (results[line].count > 0)
            put_json(&json, line_info(line)->key, result_to_json(line_info(line), &results[line]));
    return json;
}

static void put_column(json_t **object, const struct report_column *column)
{
    put_json(object, "bursts", json_integer((json_int_t)column->bursts));
    put_text(object, "verdict", verdict_names[column->verdict]);
    put_json(object, "results", results_to_json(column->results));
    if (column->self_tests == 0)
        return;
    json_t *self_test = json_object();
    put_nonzero(&self_test, "bursts", (int64_t)column->self_tests);
    put_json(&self_test, "results", results_to_json(column->self_test_results));
    put_json(object, "self_test", self_test);
}

static json_t *conditions_to_json(const struct report *report)
{
    json_t *json = json_object();
    for (int i = 0; i < report->column_count; i++) {
        json_t *column = json_object();
        put_column(&column, &report->columns[i]);
        put_json(&json, report->columns[i].name, column);
    }
    return json;
}

static json_t *runs_to_json(const struct report *report)
{
    json_t *json = json_array();
    for (const struct report_run *run = report->runs; run < report->runs + report->run_count;
         run++) {
        bool has_bursts = false;
        for (size_t i = 0; i < report->part_count; i++)
            has_bursts |= report->parts[i].run == run;
        if (has_bursts)
            put_element(&json, run_to_json(&run->run, run->marks, run->mark_count));
    }
    return json;
}

static json_t *events_to_json(const struct report *report)
{
    json_t *array = json_array();
    for (size_t i = 0; i < report->part_count; i++) {
        const struct series *series = &report->parts[i].series;
        for (size_t j = 0; j < series->event_count; j++) {
            const struct series_event *event = &series->events[j];
            json_t *json = json_object();
            put_text(&json, "kind", event_names[event->kind]);
            put_nonzero(&json, "burst_id", event->record->id);
            put_time(&json, "time", event->record->time_us);
            put_number(&json, "offset_s", event->record->offset_s, 3);
            put_text(&json, "text", event->text);
            put_element(&array, json);
        }
    }
    return array;
}

static json_t *messages_to_json(const struct report *report)
{
    json_t *array = json_array();
    for (int i = 0; i < report->message_count; i++) {
        const struct report_message *shown = &report->messages[i];
        struct message message;
        if (!record_message(shown->record, &message))
            continue;
        json_t *json = json_object();
        put_nonzero(&json, "burst_id", shown->record->id);
        put_nonzero(&json, "bursts", (int64_t)shown->count);
        put_json(&json, "message", message_to_json(&message));
        put_element(&array, json);
    }
    return array;
}

static json_t *tcxo_to_json(const struct tcxo_line *lines)
{
    json_t *object = json_object();
    for (const struct tcxo_line *line = lines; line < lines + TCXO_ROW_COUNT; line++) {
        json_t *json = json_object();
        put_text(&json, "unit", line->quantity->unit);
        for (int step = 0; step < TCXO_STEP_COUNT; step++)
            put_number(&json, tcxo_steps[step].key, line->steps[step], TCXO_DECIMALS);
        put_limit(&json, line->quantity, line->quantity->limit);
        put_text(&json, "verdict", verdict_names[line->verdict]);
        put_json(&object, line->quantity->key, json);
    }
    return object;
}

static json_t *facts_to_json(const struct report_facts *facts)
{
    json_t *array = json_array();
    for (int i = 0; i < facts->count; i++)
        put_element(&array, json_pack("{ssss}", "label", facts->items[i].label, "text",
                                      facts->items[i].text));
    return array;
}

json_t *report_to_json(const struct report *report)
{
    json_t *methods = json_array();
    for (const char *const *method = report_unconfirmed_methods; *method; method++)
        put_element(&methods, json_string(*method));

    json_t *json = json_object();
    put_text(&json, "hex_id", report->hex_id);
    put_column(&json, &report->whole);
    if (report->has_runs) {
        put_json(&json, "conditions", conditions_to_json(report));
        put_json(&json, "runs", runs_to_json(report));
    }
    if (report->has_tcxo)
        put_json(&json, "tcxo", tcxo_to_json(report->tcxo));
    put_json(&json, "events", events_to_json(report));
    put_json(&json, "messages", messages_to_json(report));
    put_json(&json, "subject", facts_to_json(&report->subject));
    put_json(&json, "receiver", facts_to_json(&report->receiver));
    put_json(&json, "unconfirmed_methods", methods);
    put_text(&json, "disclaimer", report_disclaimer);
    return json;
}
