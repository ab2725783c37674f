/* Whether every burst said what it should. The first that did not is shown. */

#include "rxd/base/text.h"
#include "rxd/report/wording.h"
#include "rxd/verify/assess.h"

static struct phrase shown(const struct message *message)
{
    struct phrase text;
    if (message->id_only)
        return phrase_of("%s", message->hex_id);
    message_hex(message, text.text);
    return text;
}

static enum comparison comparison_for(const struct plan *plan)
{
    if (plan->step_count > 0)
        return COMPARE_ID;
    return plan->mode == MODE_AUTO ? COMPARE_ALL : COMPARE_WITHOUT_SYNC;
}

/* Leaves in `check` the nearest of the expected messages, and how `message` differs from it. */
static void compare_with_nearest(const struct plan *plan, const struct message *message,
                                 struct check *check)
{
    check_set_text(check, shown(message).text, "any without an error");
    for (int i = 0; i < plan->expected.count; i++) {
        struct differences differences;
        compare_messages(&plan->expected.messages[i], message, comparison_for(plan), &differences);
        if (i > 0 && differences.count >= check->differences.count)
            continue;
        check->differences = differences;
        check_set_text(check, shown(message).text, shown(&plan->expected.messages[i]).text);
    }
}

static void note_errors(const struct message *message, struct check *check)
{
    for (int i = 0; i < message->finding_count; i++)
        if (message->findings[i].severity == SEVERITY_ERROR)
            check_note(check, "%s", message->findings[i].text);
}

static void note_other(const struct hearing *hearing, const struct heard *heard,
                       const struct message *message, struct check *check)
{
    check_note(check, "Its ID is %s, not %s.", message->hex_id, hearing->hex_id);
    if (hearing->plan->expected.count == 0)
        check_note(check, "Name the beacon under test with --expect.");
    else if (hearing->plan->others == OTHERS_AUTO && hearing_blames(hearing, heard))
        check_note(check, "It has the beacon's own carrier and level. If it is another beacon's, "
                          "give --others ignore.");
}

/* Fills `check` as if this were the only burst. */
static void check_burst(const struct hearing *hearing, const struct heard *heard,
                        struct check *check)
{
    const struct plan *plan = hearing->plan;
    struct message message;
    if (!record_message(&heard->record, &message)) {
        check_set_text(check, "undecodable", "a message");
        check_note(check, "It was strong and clean, but held no valid message.");
    } else {
        compare_with_nearest(plan, &message, check);
        if (heard->role == ROLE_OTHER)
            note_other(hearing, heard, &message, check);
        else if (plan->mode == MODE_SELF_TEST && !message.self_test)
            check_note(check, "It is not a self-test: satellites would take it for a real burst.");
    }
    note_errors(&message, check);
    check->verdict = check->note[0] || check->differences.count > 0 ? VERDICT_FAIL : VERDICT_PASS;
}

/* With no burst of the beacon's at all, what was heard instead is probably its wrong message. */
static const struct heard *likeliest(const struct hearing *hearing)
{
    const struct heard *best = NULL;
    for (size_t i = 0; i < hearing->burst_count; i++) {
        const struct heard *heard = &hearing->bursts[i];
        if (heard_is_own(heard))
            return heard;
        if (heard->role != ROLE_FAINT && (!best || heard->record.cn0_dbhz > best->record.cn0_dbhz))
            best = heard;
    }
    return best;
}

static bool is_examined(const struct hearing *hearing, const struct heard *heard,
                        const struct heard *fallback)
{
    if (heard->role == ROLE_SELF_TEST && heard != fallback)
        return heard->record.faults & FAULT_MESSAGE;
    return heard == fallback || heard_is_own(heard) || hearing_blames(hearing, heard);
}

static void remark_on(const struct heard *heard, bool examined, struct outcome *outcome)
{
    struct message message;
    if (!record_message(&heard->record, &message))
        return;
    if (heard->role == ROLE_OTHER && !examined)
        outcome_remark(outcome, phrase_of("Another beacon was left out: %s.", message.hex_id).text);
    for (int i = 0; heard_is_own(heard) && i < message.finding_count; i++)
        if (message.findings[i].severity == SEVERITY_WARNING)
            outcome_remark(outcome, phrase_of("Warning: %s", message.findings[i].text).text);
}

static void check_messages(const struct hearing *hearing, struct outcome *outcome)
{
    struct check *check = outcome_add(outcome, check_key(CHECK_MESSAGE));
    const struct check blank = *check;
    const struct heard *fallback = hearing->counts[ROLE_COUNTED] ? NULL : likeliest(hearing);
    const struct record *first_wrong = NULL;
    int wrong = 0;
    for (size_t i = 0; i < hearing->burst_count; i++) {
        const struct heard *heard = &hearing->bursts[i];
        bool examined = is_examined(hearing, heard, fallback);
        remark_on(heard, examined, outcome);
        if (!examined)
            continue;
        struct check one = blank;
        check_burst(hearing, heard, &one);
        bool is_wrong = one.verdict == VERDICT_FAIL;
        if (one.verdict > check->verdict && (is_wrong || heard->role == ROLE_COUNTED))
            *check = one;
        if (is_wrong && wrong++ == 0)
            first_wrong = &heard->record;
    }
    if (first_wrong)
        check_note(check, "Wrong bursts: %d. This one came at %s.", wrong,
                   word_moment(first_wrong->time_us, first_wrong->offset_s).text);
    if (check->verdict == VERDICT_NOT_JUDGED)
        check_note(check, "There is no whole message to check.");
}

void assess_position(const struct place *place, const struct message *message,
                     enum encoding encoding, struct check *check)
{
    check_set_text(check, place_text(message->has_position, message->position).text,
                   place_text(place->is_fix, place->position).text);
    check->verdict = encoding == ENCODING_WRONG ? VERDICT_FAIL : VERDICT_PASS;
    if (encoding == ENCODING_OLDER_RULE)
        check_note(check, "It is rounded as only earlier editions of C/S T.001 and T.007 allowed.");
}

static void check_positions(const struct hearing *hearing, struct check *check)
{
    const struct place *place = &hearing->plan->place;
    for (size_t i = 0; i < hearing->burst_count; i++) {
        struct message message;
        struct differences differences;
        if (hearing->bursts[i].role != ROLE_COUNTED ||
            !record_message(&hearing->bursts[i].record, &message))
            continue;
        enum encoding encoding = compare_position(place, &message, &differences);
        if (encoding == ENCODING_NOT_SHOWN || check->verdict == VERDICT_FAIL)
            continue;
        check->note[0] = '\0';
        check->differences = differences;
        assess_position(place, &message, encoding, check);
    }
    if (check->verdict == VERDICT_NOT_JUDGED)
        check_note(check, "No burst showed it.");
}

void assess_messages(const struct hearing *hearing, struct outcome *outcome)
{
    text_copy(outcome->hex_id, sizeof outcome->hex_id, hearing->hex_id);
    check_messages(hearing, outcome);
    if (hearing->plan->place.given)
        check_positions(hearing, outcome_add(outcome, check_key(CHECK_POSITION)));
}
