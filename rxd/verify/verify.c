/* Listens for as long as a plan asks, and then has what was heard assessed. */
#include "rxd/verify/verify.h"

#include "rxd/base/diagnostics.h"
#include "rxd/base/interrupt.h"
#include "rxd/verify/assess.h"
#include "rxd/verify/nmea_port.h"
#include "rxd/verify/script.h"

#define BURST_S 1.2 /* the longest of either generation, with a margin */

static const char DAEMON_WAS_DEAF[] = "No rx406d was receiving into the log all that time; check "
                                      "its /healthz, and run the test again.";

enum ending {
    ENDING_NONE,
    ENDING_MET,
    ENDING_TIMEOUT,
    ENDING_SOURCE,
    ENDING_INTERRUPT,
    ENDING_TROUBLE,
};

struct trial {
    const struct plan *plan;
    struct outcome *outcome;
    struct listener *listener;
    struct hearing hearing;
    struct script script;
    struct nmea_port port;
    const struct step *step_told;
    double delay_s;    /* from the start of a burst until its record can be had */
    double met_s;      /* when the last burst that the plan asks for began; NaN until then */
    size_t met_bursts; /* how many bursts of any kind had come by then */
};

static bool has_silence(const struct plan *plan)
{
    return plan->silence_s > 0;
}

/* All of a file is judged, and so is all of a pipe if no number of bursts is given. */
static bool takes_everything(const struct trial *trial)
{
    enum listener_kind kind = listener_kind(trial->listener);
    return trial->plan->step_count == 0 && !has_silence(trial->plan) &&
           (kind == LISTENER_FILE || (kind == LISTENER_PIPE && trial->plan->bursts == 0));
}

/* Bursts that begin after this do not count. */
static double deadline_s(const struct trial *trial)
{
    if (!isnan(trial->met_s) && !takes_everything(trial))
        return trial->met_s + (has_silence(trial->plan) ? trial->plan->silence_s : 0);
    bool is_unlimited =
        listener_kind(trial->listener) == LISTENER_FILE && isnan(trial->plan->timeout_s);
    return is_unlimited ? INFINITY : plan_timeout_s(trial->plan);
}

static void say_heard(const struct trial *trial, const struct heard *heard)
{
    static const char *const roles[ROLE_COUNT] = {
        [ROLE_PARTIAL] = "only part of a message",
        [ROLE_SELF_TEST] = "a self-test, which does not count",
        [ROLE_OTHER] = "another ID",
        [ROLE_UNREADABLE] = "a strong burst that does not decode",
        [ROLE_FAINT] = "a burst that could not be read",
    };
    struct message message;
    char hex[MESSAGE_HEX_SIZE] = "";
    if (listener_kind(trial->listener) == LISTENER_FILE)
        return;
    if (record_message(&heard->record, &message))
        message_hex(&message, hex);
    if (heard->role == ROLE_COUNTED)
        say_note("burst %d: %s", trial->hearing.counts[ROLE_COUNTED], hex);
    else
        say_note("heard %s%s%s", roles[heard->role], hex[0] ? ": " : "", hex);
}

static void notice_if_met(struct trial *trial, double time_s)
{
    if (!isnan(trial->met_s) || script_step(&trial->script) ||
        trial->hearing.counts[ROLE_COUNTED] < plan_bursts(trial->plan))
        return;
    trial->met_s = time_s;
    trial->met_bursts = trial->hearing.burst_count;
}

static void take_record(void *context, const struct record *record, double time_s)
{
    struct trial *trial = context;
    bool is_over = !isnan(trial->met_s) && !takes_everything(trial) && !has_silence(trial->plan);
    if (is_over || time_s > deadline_s(trial))
        return;
    const struct heard *heard = hearing_add(&trial->hearing, record, &trial->outcome->trouble);
    if (!heard)
        return;
    say_heard(trial, heard);
    struct message message;
    if (heard->role == ROLE_COUNTED && record_message(record, &message) && !message.self_test)
        script_hear(&trial->script, &message, time_s, listener_now_s(trial->listener));
    notice_if_met(trial, time_s);
}

static void take_incident(void *context, const struct incident *incident, double time_s)
{
    struct trial *trial = context;
    struct incident kept = *incident;
    kept.offset_s = time_s; /* on our clock, not a daemon's */
    if (hearing_add_incident(&trial->hearing, &kept, &trial->outcome->trouble))
        outcome_remark(trial->outcome, incident->text);
}

static bool navigate(struct trial *trial)
{
    if (trial->plan->step_count == 0)
        return true;
    script_wait(&trial->script, listener_now_s(trial->listener));
    notice_if_met(trial, listener_now_s(trial->listener));
    const struct step *step = script_step(&trial->script);
    if (step && step != trial->step_told) {
        say_note("step %s: %s", step->name,
                 place_text(step->place.is_fix, step->place.position).text);
        trial->port.due_s = 0;
        trial->step_told = step;
    }
    return !step || nmea_port_feed(&trial->port, &step->place, &trial->outcome->trouble);
}

static enum ending take_turn(struct trial *trial)
{
    struct error error;
    if (!navigate(trial))
        return ENDING_TROUBLE;
    enum receiver_result result = listener_turn(trial->listener, &error);
    if (interrupt_has_come())
        return ENDING_INTERRUPT;
    if (result == RECEIVER_FAILED)
        trial->outcome->trouble = error;
    if (trial->outcome->trouble.text[0])
        return ENDING_TROUBLE;

    bool is_met = !isnan(trial->met_s);
    bool gave_up =
        trial->plan->step_count > 0 && !script_step(&trial->script) && !trial->script.has_latest;
    if (is_met && !takes_everything(trial) && !has_silence(trial->plan))
        return ENDING_MET;
    if (result == RECEIVER_ENDED)
        return ENDING_SOURCE;
    /* A receiver can be made to hand over what it holds, but a daemon must be waited for. */
    bool is_late = listener_waited_s(trial->listener) > deadline_s(trial) + trial->delay_s &&
                   !listener_has_backlog(trial->listener);
    return is_late || gave_up ? ENDING_TIMEOUT : ENDING_NONE;
}

static void explain_shortfall(const struct trial *trial, enum ending ending, struct check *check)
{
    static const char *const roles[ROLE_COUNT] = {
        [ROLE_PARTIAL] = "Bursts of which only a part could be read",
        [ROLE_SELF_TEST] = "Self-tests, which do not count",
        [ROLE_OTHER] = "Bursts with another ID",
        [ROLE_UNREADABLE] = "Strong bursts that did not decode",
        [ROLE_FAINT] = "Bursts too weak or broken to read",
    };
    if (ending == ENDING_SOURCE)
        check_note(check, "The samples ended after %.1f s.", trial->outcome->elapsed_s);
    if (ending == ENDING_TIMEOUT)
        check_note(check, "The time was up after %.1f s.",
                   fmin(listener_waited_s(trial->listener), deadline_s(trial)));
    if (!listener_was_awake(trial->listener, 0))
        check_note(check, "%s", DAEMON_WAS_DEAF);
    else if (trial->hearing.burst_count == 0)
        check_note(check, "Nothing was heard; check the beacon, the cable and the receiver.");
    for (int role = 0; role < ROLE_COUNT; role++)
        if (roles[role] && trial->hearing.counts[role] > 0)
            check_note(check, "%s: %d.", roles[role], trial->hearing.counts[role]);
}

static void check_bursts(const struct trial *trial, enum ending ending, struct check *check)
{
    int count = trial->hearing.counts[ROLE_COUNTED];
    int wanted = plan_bursts(trial->plan);
    check_set_text(check, phrase_of("%d", count).text, phrase_of("at least %d", wanted).text);
    check->verdict = count < wanted || ending == ENDING_INTERRUPT ? VERDICT_FAIL : VERDICT_PASS;
    if (ending == ENDING_INTERRUPT)
        check_note(check, "The test was interrupted.");
    if (count < wanted)
        explain_shortfall(trial, ending, check);
}

/* Counts the beacon's emissions after the plan was met, and says if another may have been one. */
static int count_further(const struct trial *trial, bool *in_doubt)
{
    const struct hearing *hearing = &trial->hearing;
    int count = 0;
    for (size_t i = trial->met_bursts; i < hearing->burst_count; i++) {
        const struct heard *heard = &hearing->bursts[i];
        count += heard_is_own(heard) || hearing_blames(hearing, heard);
        *in_doubt |=
            heard->role == ROLE_FAINT && hearing_has_carrier(hearing, heard->record.offset_hz);
    }
    for (size_t i = 0; i < hearing->incident_count; i++) {
        const struct incident *incident = &hearing->incidents[i];
        count +=
            (incident->kind == INCIDENT_LONG_CARRIER || incident->kind == INCIDENT_STUCK_CARRIER) &&
            incident->offset_s > trial->met_s && incident->offset_s <= deadline_s(trial) &&
            hearing_has_carrier(hearing, incident->offset_hz);
    }
    return count;
}

static void check_silence(const struct trial *trial, enum ending ending, struct check *check)
{
    bool in_doubt = false;
    int further = count_further(trial, &in_doubt);
    double listened_s = trial->outcome->elapsed_s - trial->met_s;
    check_set_text(check, phrase_of("%d further bursts or carriers", further).text,
                   phrase_of("none in %g s", trial->plan->silence_s).text);
    /* A recording may simply be short. On the air there is no excuse. */
    check->required = ending != ENDING_SOURCE || trial->plan->required.has[CHECK_SILENCE];
    if (further > 0)
        check->verdict = VERDICT_FAIL;
    else if (listened_s < trial->plan->silence_s)
        check_note(check, "reception ended after %.1f s of it", listened_s);
    else if (!listener_was_awake(trial->listener, trial->met_s))
        check_note(check, "%s", DAEMON_WAS_DEAF);
    else if (!hearing_is_unbroken(&trial->hearing))
        check_note(check, "samples were lost, and a burst may have been lost with them");
    else if (in_doubt)
        check_note(check, "a burst that could not be read came on the beacon's carrier");
    else
        check->verdict = VERDICT_PASS;
}

static void listen_and_assess(struct trial *trial)
{
    struct outcome *outcome = trial->outcome;
    struct check *bursts = outcome_add(outcome, check_key(CHECK_BURSTS));
    enum ending ending = ENDING_NONE;
    while (ending == ENDING_NONE)
        ending = take_turn(trial);
    listener_finish(trial->listener);
    script_abandon(&trial->script);

    outcome->elapsed_s = listener_now_s(trial->listener);
    check_bursts(trial, ending, bursts);
    assess_messages(&trial->hearing, outcome);
    if (has_silence(trial->plan) && !isnan(trial->met_s))
        check_silence(trial, ending, outcome_add(outcome, check_key(CHECK_SILENCE)));
    if (!assess_lines(&trial->hearing, outcome))
        fail(&outcome->trouble, "out of memory");
}

void verify(const struct plan *plan, struct listener_setup setup, struct outcome *outcome)
{
    struct trial trial = {.plan = plan,
                          .outcome = outcome,
                          .met_s = NAN,
                          .delay_s = setup.follows_log ? LISTENER_DELAY_S : BURST_S};
    bool navigates = plan->step_count > 0;
    if (navigates &&
        !nmea_port_open(&trial.port, plan->nmea_port, plan->nmea_baud, &outcome->trouble))
        return;
    hearing_init(&trial.hearing, plan);
    script_start(&trial.script, plan, outcome);
    setup.judge = &plan->judge;
    setup.patience_s = plan_timeout_s(plan);
    setup.record = take_record;
    setup.incident = take_incident;
    setup.context = &trial;

    struct error error;
    trial.listener = listener_open(&setup, &error);
    if (trial.listener) {
        listen_and_assess(&trial);
        listener_close(trial.listener);
    } else {
        outcome->trouble = error;
    }
    hearing_free(&trial.hearing);
    if (navigates)
        nmea_port_close(&trial.port);
}
