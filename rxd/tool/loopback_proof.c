/* Prints sent against measured. */
#include "rxd/tool/loopback_proof.h"

#include <stdio.h>

#include "rxd/record/figure_text.h"
#include "rxd/record/json_put.h"
#include "rxd/record/names.h"
#include "rxd/record/record_json.h"

#define ROW "%-29s %13s %13s %9s  %-7s  %-11s  %s%s%s\n"

void proof_add(struct proof *proof, const struct sweep_step *step)
{
    proof->steps[proof->step_count++] = *step;
    if (proof->as_json)
        return;
    if (proof->step_count == 1)
        printf(ROW, "Line", "Sent", "Measured", "+/-", "Unit", "As a beacon", "Site", "", "");
    const struct quantity_info *info = line_info(step->sweep->line);
    const struct measurement *measured = &step->measured;
    bool is_first =
        proof->step_count == 1 || proof->steps[proof->step_count - 2].sweep != step->sweep;
    printf(ROW, is_first ? info->key : "", figure_value(info, step->sent).text,
           figure_value(info, measured->value).text,
           figure_uncertainty(info, measured->uncertainty).text, info->unit,
           measured->verdict == VERDICT_NOT_JUDGED ? "-" : verdict_names[measured->verdict],
           step->site == VERDICT_PASS ? "true" : verdict_word(step->site), step->note ? ": " : "",
           step->note ? step->note : "");
    (void)fflush(stdout);
}

enum verdict proof_verdict(const struct proof *proof)
{
    enum verdict verdict = proof->fault ? VERDICT_FAIL : VERDICT_NOT_JUDGED;
    for (int i = 0; i < proof->step_count; i++)
        verdict = verdict_worst(verdict, proof->steps[i].site);
    return verdict;
}

/* Names the lines that have a step with this verdict. */
static void print_lines(const struct proof *proof, enum verdict verdict, const char *title)
{
    const struct sweep *named = NULL;
    for (const struct sweep_step *step = proof->steps; step < proof->steps + proof->step_count;
         step++) {
        if (step->site != verdict || step->sweep == named)
            continue;
        printf("%s%s", named ? ", " : title, line_info(step->sweep->line)->key);
        named = step->sweep;
    }
    if (named)
        puts(".");
}

static void print_summary(const struct proof *proof)
{
    int counts[VERDICT_FAIL + 1] = {0};
    for (int i = 0; i < proof->step_count; i++)
        counts[proof->steps[i].site]++;
    if (proof->step_count > 0)
        putchar('\n');
    for (const struct flag_name *name = caveat_names; name->code; name++)
        if (proof->caveats & name->flag)
            printf("Warning: %s\n", name->text);
    if (proof->fault)
        puts(proof->fault);
    print_lines(proof, VERDICT_NOT_JUDGED, "Not proven: ");
    print_lines(proof, VERDICT_FAIL, "Do not trust: ");
    printf("%s: through the %s, %d steps true, %d wrong, %d not judged\n",
           proof_verdict(proof) == VERDICT_PASS ? "PASS" : "FAIL", proof->through,
           counts[VERDICT_PASS], counts[VERDICT_FAIL], counts[VERDICT_NOT_JUDGED]);
}

static json_t *step_to_json(const struct sweep_step *step)
{
    const struct quantity_info *info = line_info(step->sweep->line);
    const struct measurement *measured = &step->measured;
    json_t *json = json_object();
    put_text(&json, "key", info->key);
    put_value(&json, "sent", info, step->sent);
    put_value(&json, "measured", info, measured->value);
    put_number(&json, "uncertainty", measured->uncertainty, QUANTITY_SCIENTIFIC);
    put_limit(&json, info, (struct limit){measured->limit_min, measured->limit_max});
    put_text(&json, "beacon_verdict", verdict_names[measured->verdict]);
    put_text(&json, "verdict", verdict_names[step->site]);
    put_text(&json, "note", step->note);
    return json;
}

bool proof_finish(const struct proof *proof)
{
    if (!proof->as_json) {
        print_summary(proof);
        return true;
    }
    json_t *steps = json_array();
    for (int i = 0; i < proof->step_count; i++)
        put_element(&steps, step_to_json(&proof->steps[i]));
    json_t *json = json_object();
    put_text(&json, "through", proof->through);
    put_text(&json, "verdict", verdict_names[proof_verdict(proof)]);
    put_text(&json, "note", proof->fault);
    put_json(&json, "steps", steps);
    if (!json)
        return false;
    if (json_dumpf(json, stdout, RECORD_JSON_FLAGS) == 0)
        putchar('\n');
    json_decref(json);
    return true;
}
