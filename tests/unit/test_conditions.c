/* Which states of the daemon are told, and which of them are ill health. */
#include <setjmp.h>
#include <stdarg.h>
#include <stdint.h>

#include "rxd/api/conditions.h"
#include "rxd/base/text.h"
#include "rxd/settings/settings.h"

#include <cmocka.h>

static struct state well(void)
{
    static const struct settings calibrated;
    return (struct state){
        .settings = &calibrated,
        .receiver = {.state = SOURCE_STATE_RECEIVING,
                     .pipeline = {.samples = 1, .reference_state.kind = REFERENCE_LOCKED}},
        .log = {.ok = true},
    };
}

static void assert_conditions(const struct state *state, const char *codes, bool healthy)
{
    char found[200] = "";
    for (const struct state_condition *condition = state_conditions; condition->code; condition++)
        if (condition->holds(state))
            text_append(found, sizeof found, "%s%s", *found ? " " : "", condition->code);
    assert_string_equal(found, codes);
    assert_int_equal(conditions_are_healthy(state), healthy);
}

static void test_warnings_leave_health_alone(void **unused)
{
    (void)unused;
    struct state state = well();
    assert_conditions(&state, "", true);
    state.receiver.pipeline.overloaded = true;
    state.receiver.pipeline.reference_state.pilot_lost = true;
    state.outputs.mqtt.enabled = true;
    assert_conditions(&state, "overload pilot_lost mqtt_disconnected", true);
}

static void test_faults(void **unused)
{
    (void)unused;
    struct state state = well();
    state.since_turn_s = 60;
    state.log.ok = false;
    assert_conditions(&state, "stalled log_failing", false);

    state = well();
    state.receiver.pipeline.overloaded = true; /* as it was when the radio went */
    state.receiver.state = SOURCE_STATE_AWAY;
    assert_conditions(&state, "no_radio", false);
}

static void test_only_a_radio_must_have_begun(void **unused)
{
    (void)unused;
    struct state state = well();
    state.receiver.state = SOURCE_STATE_STARTING;
    assert_conditions(&state, "starting", false);
    state.receiver.stream.replayed = true;
    assert_conditions(&state, "replayed", true);
}

static void test_health_gives_away_no_cause(void **unused)
{
    (void)unused;
    struct state state = well();
    state.log = (struct log_health){.problem = {"/secret/\xFF.db is full"}};
    json_t *told = conditions_to_json(&state);
    json_t *faults = faults_to_json(&state);
    assert_string_equal(json_string_value(json_object_get(json_array_get(told, 0), "cause")),
                        "/secret/?.db is full");
    assert_int_equal(json_array_size(faults), 1);
    assert_null(json_object_get(json_array_get(faults, 0), "cause"));
    json_decref(told);
    json_decref(faults);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_warnings_leave_health_alone),
        cmocka_unit_test(test_faults),
        cmocka_unit_test(test_only_a_radio_must_have_begun),
        cmocka_unit_test(test_health_gives_away_no_cause),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
