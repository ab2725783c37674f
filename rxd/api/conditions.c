/* What an operator should know about the daemon just now. */
#include "rxd/api/conditions.h"

#include <math.h>

#include "rxd/record/json_put.h"
#include "rxd/settings/settings.h"
#include "web/reply.h"

#define STALLED_AFTER_S 20.0

static bool source_is(const struct state *state, enum source_state wanted)
{
    return state->receiver.state == wanted;
}

static bool is_receiving(const struct state *state)
{
    return source_is(state, SOURCE_STATE_RECEIVING);
}

static bool is_simulated(const struct state *state)
{
    return state->receiver.stream.simulated;
}

static bool is_replayed(const struct state *state)
{
    return state->receiver.stream.replayed;
}

static bool radio_is_away(const struct state *state)
{
    return source_is(state, SOURCE_STATE_AWAY);
}

static bool radio_is_starting(const struct state *state)
{
    return source_is(state, SOURCE_STATE_STARTING) && !is_replayed(state) && !is_simulated(state);
}

static bool source_has_failed(const struct state *state)
{
    return source_is(state, SOURCE_STATE_FAILED);
}

static bool source_has_ended(const struct state *state)
{
    return source_is(state, SOURCE_STATE_ENDED);
}

static bool is_stalled(const struct state *state)
{
    return state->since_turn_s > STALLED_AFTER_S;
}

static bool log_is_failing(const struct state *state)
{
    return !state->log.ok;
}

static bool is_overloaded(const struct state *state)
{
    return is_receiving(state) && state->receiver.pipeline.overloaded;
}

static bool is_behind(const struct state *state)
{
    return is_receiving(state) && state->receiver.behind;
}

static bool pilot_is_lost(const struct state *state)
{
    return is_receiving(state) && state->receiver.pipeline.reference_state.pilot_lost;
}

static bool clock_is_unsynchronised(const struct state *state)
{
    return state->receiver.clock_unsynchronised;
}

static bool broker_is_away(const struct state *state)
{
    return state->outputs.mqtt.enabled && !state->outputs.mqtt.connected;
}

static bool has_no_reference(const struct state *state)
{
    return state->receiver.pipeline.samples > 0 &&
           state->receiver.pipeline.reference_state.kind == REFERENCE_NONE;
}

static bool has_no_power_offset(const struct state *state)
{
    return !source_is(state, SOURCE_STATE_NONE) && !is_simulated(state) &&
           isnan(state->settings->reference.power_offset_db);
}

static const char *source_reason(const struct state *state)
{
    return state->receiver.reason.text;
}

static const char *log_problem(const struct state *state)
{
    return state->log.problem.text;
}

static const char *mqtt_problem(const struct state *state)
{
    return state->outputs.mqtt.problem.text;
}

const struct state_condition state_conditions[] = {
    {"no_radio", GRAVITY_FAULT, radio_is_away, "The radio is away, and is being tried again.",
     source_reason},
    {"starting", GRAVITY_FAULT, radio_is_starting, "The radio has given no sample yet.", NULL},
    {"source_failed", GRAVITY_FAULT, source_has_failed,
     "The source has failed; mend it and restart the daemon.", source_reason},
    {"stalled", GRAVITY_FAULT, is_stalled, "The pipeline has stopped turning; restart the daemon.",
     NULL},
    {"log_failing", GRAVITY_FAULT, log_is_failing,
     "The log cannot be written; records wait in a bounded queue.", log_problem},
    {"overload", GRAVITY_WARNING, is_overloaded,
     "Samples are clipping; lower the gain or add attenuation.", NULL},
    {"behind", GRAVITY_WARNING, is_behind,
     "The computer is too slow, so weak signals are passed over; lower the rate.", NULL},
    {"pilot_lost", GRAVITY_WARNING, pilot_is_lost,
     "The pilot tone is not heard, so frequency and stability are not judged.", NULL},
    {"clock_unsynchronised", GRAVITY_WARNING, clock_is_unsynchronised,
     "The system clock is not synchronised, so times of day may be wrong.", NULL},
    {"mqtt_disconnected", GRAVITY_WARNING, broker_is_away,
     "The MQTT broker is out of reach; records will be sent when it is back.", mqtt_problem},
    {"not_calibrated", GRAVITY_NOTE, has_no_reference,
     "Frequency and stability are not judged without a locked reference, a pilot or a calibration.",
     NULL},
    {"power_not_calibrated", GRAVITY_NOTE, has_no_power_offset,
     "Power is relative, and is not judged, until rx406 calibrate has found its offset.", NULL},
    {"simulated", GRAVITY_NOTE, is_simulated, "The signal is simulated.", NULL},
    {"replayed", GRAVITY_NOTE, is_replayed, "The signal comes from a file.", NULL},
    {"source_ended", GRAVITY_NOTE, source_has_ended, "The file has ended.", NULL},
    {0},
};

bool conditions_are_healthy(const struct state *state)
{
    for (const struct state_condition *condition = state_conditions; condition->code; condition++)
        if (condition->severity == GRAVITY_FAULT && condition->holds(state))
            return false;
    return true;
}

static json_t *list(const struct state *state, enum gravity least, bool with_causes)
{
    static const char *const severity_names[] = {"note", "warning", "fault"};
    json_t *json = json_array();
    for (const struct state_condition *condition = state_conditions; condition->code; condition++) {
        if (condition->severity < least || !condition->holds(state))
            continue;
        const char *cause = with_causes && condition->cause ? condition->cause(state) : "";
        put_element(&json, json_pack("{s:s, s:s, s:s, s:o*}", "code", condition->code, "severity",
                                     severity_names[condition->severity], "text", condition->text,
                                     "cause", *cause ? web_json_text(cause) : NULL));
    }
    return json;
}

json_t *conditions_to_json(const struct state *state)
{
    return list(state, GRAVITY_NOTE, true);
}

json_t *faults_to_json(const struct state *state)
{
    return list(state, GRAVITY_FAULT, false);
}
