/* The checks as one JSON object. */
#include "rxd/record/json_put.h"
#include "rxd/record/names.h"
#include "rxd/record/record_json.h"
#include "rxd/verify/outcome.h"

static const char *const check_status_names[] = {
    [CHECK_PASSED] = "passed", [CHECK_FAILED] = "failed", [CHECK_SKIPPED] = "skipped"};

static json_t *differences_to_json(const struct differences *differences)
{
    json_t *array = json_array();
    for (int i = 0; i < differences->count; i++) {
        const struct difference *difference = &differences->fields[i];
        json_t *json = json_object();
        put_text(&json, "field", difference->label);
        put_nonzero(&json, "first_bit", difference->first_bit);
        put_nonzero(&json, "last_bit", difference->last_bit);
        put_text(&json, "expected", difference->expected);
        put_text(&json, "heard", difference->heard);
        put_element(&array, json);
    }
    return array;
}

static json_t *check_to_json(const struct outcome *outcome, const struct check *check)
{
    json_t *json = json_object();
    put_text(&json, "key", check->key);
    put_text(&json, "status", check_status_names[check_status(outcome, check)]);
    put_text(&json, "verdict", verdict_names[check->verdict]);
    put_json(&json, "required", json_boolean(check->required));
    if (!check->quantity) {
        put_text(&json, "heard", check->value);
        put_text(&json, "expected", check->limit);
    } else if (check->result.count > 0) {
        put_value(&json, "min", check->quantity, check->result.min);
        put_value(&json, "max", check->quantity, check->result.max);
        put_number(&json, "uncertainty", check->result.uncertainty, QUANTITY_SCIENTIFIC);
        put_text(&json, "unit", check->quantity->unit);
        put_limit(&json, check->quantity, check->result.limit);
    }
    put_text(&json, "note", check->note);
    if (check->differences.count > 0)
        put_json(&json, "differences", differences_to_json(&check->differences));
    return json;
}

bool outcome_write_json(FILE *out, const struct outcome *outcome)
{
    static const char *const verdicts[] = {
        [EXIT_DONE] = "pass", [EXIT_NOT_PASSED] = "fail", [EXIT_TROUBLE] = "not_judged"};
    json_t *checks = json_array();
    for (int i = 0; i < outcome->check_count; i++)
        put_element(&checks, check_to_json(outcome, &outcome->checks[i]));
    json_t *remarks = json_array();
    for (int i = 0; i < outcome->remark_count; i++)
        put_element(&remarks, json_string(outcome->remarks[i].text));

    json_t *json = json_object();
    put_text(&json, "plan", outcome->plan);
    put_text(&json, "hex_id", outcome->hex_id);
    put_text(&json, "verdict", verdicts[outcome_exit_status(outcome)]);
    put_text(&json, "error", outcome->trouble.text);
    put_number(&json, "elapsed_s", outcome->elapsed_s, 1);
    put_json(&json, "checks", checks);
    put_json(&json, "remarks", remarks);
    if (!json)
        return false;
    if (json_dumpf(json, out, RECORD_JSON_FLAGS) == 0)
        (void)fputc('\n', out);
    json_decref(json);
    return true;
}
