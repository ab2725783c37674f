/* Records, incidents and traces as JSON. docs/records.md describes the keys. */
#include "rxd/record/record_json.h"

#include "decoder/bits.h"
#include "decoder/message.h"
#include "rxd/record/json_put.h"
#include "rxd/record/message_json.h"
#include "rxd/record/names.h"

enum {
    MICROSECONDS = 6, /* decimals of a time in seconds */
    TRACE_DECIMALS = 4,
};

static void put_bits(json_t **object, const char *key, const struct record *record,
                     const uint8_t *bits, int count)
{
    char hex[MESSAGE_HEX_SIZE];
    if (record->waveform == WAVEFORM_GEN1)
        count -= count % 4; /* padding would shift the sync bits */
    if (count > 0)
        put_text(object, key, bits_to_hex(bits, 1, count, hex));
}

static void put_message(json_t **object, const struct record *record)
{
    struct message message;
    if (record_message(record, &message))
        put_json(object, "message", message_to_json(&message));
    else if (message.finding_count > 0)
        put_json(object, "findings", message_findings_to_json(&message));
}

static void put_flags(json_t **object, const char *key, const struct flag_name *names, unsigned set)
{
    if (set == 0)
        return;
    json_t *array = json_array();
    for (const struct flag_name *name = names; name->code; name++)
        if (set & name->flag)
            put_element(&array, json_pack("{ssss}", "code", name->code, "text", name->text));
    put_json(object, key, array);
}

static json_t *measurement_to_json(const struct quantity_info *quantity,
                                   const struct measurement *measurement)
{
    json_t *json = json_object();
    put_value(&json, "value", quantity, measurement->value);
    put_number(&json, "uncertainty", measurement->uncertainty, QUANTITY_SCIENTIFIC);
    put_limit(&json, quantity, (struct limit){measurement->limit_min, measurement->limit_max});
    put_text(&json, "verdict", verdict_names[measurement->verdict]);
    return json;
}

static json_t *measurements_to_json(const struct measurement *measurements)
{
    json_t *json = json_object();
    for (int i = 0; i < QUANTITY_COUNT; i++)
        if (isfinite(measurements[i].value))
            put_json(&json, quantities[i].key,
                     measurement_to_json(&quantities[i], &measurements[i]));
    return json;
}

static json_t *reference_to_json(const struct record_reference *reference)
{
    json_t *json = json_object();
    put_text(&json, "kind", reference_names[reference->kind]);
    put_number(&json, "correction_ppm", reference->correction_ppm, 6);
    put_number(&json, "frequency_noise_hz", reference->frequency_noise_hz, QUANTITY_SCIENTIFIC);
    put_number(&json, "short_term", reference->short_term, QUANTITY_SCIENTIFIC);
    put_number(&json, "slope_per_min", reference->slope_per_min, QUANTITY_SCIENTIFIC);
    put_number(&json, "residual", reference->residual, QUANTITY_SCIENTIFIC);
    put_number(&json, "power_offset_db", reference->power_offset_db, 3);
    return json;
}

static void put_reception(json_t **object, const struct record *record)
{
    put_nonzero(object, "generation", record->waveform == WAVEFORM_GEN2 ? 2 : 1);
    put_text(object, "status", status_names[record->status]);
    put_bits(object, "hex", record, record->bits, record->bit_count);
    put_bits(object, "raw_hex", record, record->raw_bits, record->raw_bit_count);
    put_bits(object, "sure_hex", record, record->raw_bit_is_sure, record->raw_bit_count);
    if (record->status != RECORD_UNDECODED)
        put_json(object, "corrected_bits", json_integer(record->corrected_bits));
    put_nonzero(object, "combined_bursts", record->combined_bursts);
    if (record_has_sense(record))
        put_json(object, "inverted", json_boolean(record->inverted));
    put_if_true(object, "self_test_codes", record->self_test_codes);
}

json_t *record_to_json(const struct record *record)
{
    json_t *json = json_object();
    put_nonzero(&json, "id", record->id);
    put_text(&json, "site", record->site);
    put_if_true(&json, "simulated", record->simulated);
    put_if_true(&json, "replayed", record->replayed);
    put_time(&json, "time", record->time_us);
    put_number(&json, "offset_s", record->offset_s, MICROSECONDS);
    put_number(&json, "offset_uncertainty_s", record->offset_uncertainty_s, QUANTITY_SCIENTIFIC);
    put_text(&json, "stretch", record->stretch);
    if (record->waveform == WAVEFORM_HOMER) {
        put_text(&json, "signal", "homer");
        put_text(&json, "sweep", record->sweeps_up ? "up" : "down");
    } else {
        put_reception(&json, record);
    }
    put_number(&json, "cn0_dbhz", record->cn0_dbhz, 1);
    put_number(&json, "offset_hz", record->offset_hz, 4);
    put_message(&json, record);
    put_json(&json, "measurements", measurements_to_json(record->measurements));
    put_json(&json, "reference", reference_to_json(&record->reference));
    put_flags(&json, "warnings", caveat_names, record->caveats);
    put_flags(&json, "faults", fault_names, record->faults);
    put_text(&json, "verdict", verdict_names[record->verdict]);
    return json;
}

json_t *incident_to_json(const struct incident *incident)
{
    json_t *json = json_object();
    put_nonzero(&json, "id", incident->id);
    put_text(&json, "kind", incident_names[incident->kind]);
    put_time(&json, "time", incident->time_us);
    put_number(&json, "offset_s", incident->offset_s, MICROSECONDS);
    put_number(&json, "duration_s", incident->duration_s, MICROSECONDS);
    put_number(&json, "offset_hz", incident->offset_hz, 1);
    put_number(&json, "frequency_hz", incident->frequency_hz, 1);
    put_nonzero(&json, "burst_id", incident->burst_id);
    put_text(&json, "text", incident->text);
    return json;
}

static json_t *trace_to_json(const struct trace *trace)
{
    json_t *values = json_array();
    for (int i = 0; i < trace->count; i++)
        put_element(&values, number_or_null(trace->y[i], TRACE_DECIMALS));

    json_t *marks = json_array();
    for (int i = 0; i < trace->mark_count; i++) {
        json_t *mark = json_object();
        put_text(&mark, "label", trace->marks[i].label);
        put_number(&mark, "x", trace->marks[i].x, TRACE_DECIMALS);
        put_number(&mark, "y", trace->marks[i].y, TRACE_DECIMALS);
        put_element(&marks, mark);
    }

    json_t *json = json_object();
    put_text(&json, "x_unit", trace->x_unit);
    put_text(&json, "y_unit", trace->y_unit);
    put_number(&json, "x_start", trace->x_start, 6);
    put_number(&json, "x_step", trace->x_step, 9);
    put_json(&json, "y", values);
    put_json(&json, "marks", marks);
    return json;
}

json_t *traces_to_json(const struct traces *traces)
{
    json_t *json = json_object();
    for (int i = 0; i < traces->count; i++)
        put_json(&json, traces->items[i].name, trace_to_json(&traces->items[i]));
    return json;
}

json_t *quantities_to_json(const struct quantity_info *table, int count)
{
    json_t *array = json_array();
    for (const struct quantity_info *quantity = table; quantity < table + count; quantity++) {
        json_t *json = json_object();
        put_text(&json, "key", quantity->key);
        put_json(&json, "unit", json_string(quantity->unit));
        put_text(&json, "description", quantity->description);
        if (quantity->decimals != QUANTITY_SCIENTIFIC)
            put_json(&json, "decimals", json_integer(quantity->decimals));
        put_limit(&json, quantity, quantity->limit);
        put_text(&json, "source", quantity->source);
        put_element(&array, json);
    }
    return array;
}
