/* Walks through the steps of the navigation script. */
#include "rxd/verify/script.h"

#include <fnmatch.h>

#include "rxd/judge/judge.h"
#include "rxd/verify/assess.h"
#include "rxd/verify/listener.h"

/* How far the moment of a sentence and that of a burst can be compared. */
#define RESPONSE_UNCERTAINTY_S 0.25

static const struct quantity_info response_time = {.unit = "s", .decimals = 2, .coarse_above = 1};

void script_start(struct script *script, const struct plan *plan, struct outcome *outcome)
{
    *script = (struct script){.plan = plan, .outcome = outcome};
}

const struct step *script_step(const struct script *script)
{
    return script->at < script->plan->step_count ? &script->plan->steps[script->at] : NULL;
}

static bool applies(const struct script *script, const struct step *step)
{
    return !script->has_latest || fnmatch(step->protocols, script->latest.protocol->name, 0) == 0;
}

static void advance(struct script *script, double now_s)
{
    do
        script->at++;
    while (script_step(script) && !applies(script, script_step(script)));
    script->began_s = now_s;
    script->heard_in_step = false;
}

static struct check *add_check(const struct script *script, const char *what)
{
    return outcome_add(script->outcome,
                       phrase_of("step_%s_%s", script_step(script)->name, what).text);
}

static void check_response(const struct script *script, double response_s)
{
    struct limit limit = {NAN, script_step(script)->within_s};
    struct measurement reading = {
        response_s, RESPONSE_UNCERTAINTY_S, limit.min, limit.max,
        judge_value(&response_time, response_s, RESPONSE_UNCERTAINTY_S, limit)};
    struct result result = {0};
    result_add(&result, &reading, STANDING_COUNTED, NULL);
    check_set_figure(add_check(script, "response_s"), &response_time, &result);
}

static struct check *check_position(const struct script *script)
{
    const struct place *place = &script_step(script)->place;
    struct check *check = add_check(script, "position");
    assess_position(place, &script->latest,
                    compare_position(place, &script->latest, &check->differences), check);
    return check;
}

void script_hear(struct script *script, const struct message *message, double burst_s, double now_s)
{
    const struct step *step = script_step(script);
    if (!step || burst_s < script->began_s)
        return;
    struct differences differences;
    enum encoding encoding = compare_position(&step->place, message, &differences);
    if (encoding == ENCODING_NOT_SHOWN)
        return;
    /* Until the beacon has taken in the new position, it may go on sending the old one. */
    bool is_stale = encoding == ENCODING_WRONG && script->has_latest &&
                    same_position_bits(&script->latest, message);
    script->latest = *message;
    script->has_latest = true;
    script->heard_in_step = true;
    if (is_stale)
        return;
    if (applies(script, step) && check_position(script)->verdict == VERDICT_PASS)
        check_response(script, burst_s - script->began_s);
    advance(script, now_s);
}

void script_wait(struct script *script, double now_s)
{
    const struct step *step = script_step(script);
    if (!step || now_s < script->began_s + step->within_s + LISTENER_DELAY_S)
        return;
    if (!script->heard_in_step) {
        script_abandon(script);
        return;
    }
    check_note(check_position(script), "The position did not change within %g s.", step->within_s);
    advance(script, now_s);
}

void script_abandon(struct script *script)
{
    const char *reason =
        script->heard_in_step ? "The position had not changed yet." : "No burst came in this step.";
    for (; script_step(script); advance(script, script->began_s)) {
        const struct place *place = &script_step(script)->place;
        struct check *check = add_check(script, "position");
        check_set_text(check, "", place_text(place->is_fix, place->position).text);
        check_note(check, "%s", reason);
        reason = "The script did not get this far.";
    }
}
