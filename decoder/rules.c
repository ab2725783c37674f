/* The coding rules, and how the decoder notes that a message breaks one. */
#include "decoder/rules.h"

#include <stdarg.h>
#include <stdio.h>

static const struct {
    const char *code;
    enum severity severity;
} rules[RULE_COUNT] = {
    [RULE_BIT_SYNC] = {"bit_sync", SEVERITY_ERROR},
    [RULE_FRAME_SYNC] = {"frame_sync", SEVERITY_ERROR},
    [RULE_BCH_MISMATCH] = {"bch_mismatch", SEVERITY_ERROR},
    [RULE_BCH_UNCORRECTABLE] = {"bch_uncorrectable", SEVERITY_ERROR},
    [RULE_FORMAT_FLAG] = {"format_flag", SEVERITY_ERROR},
    [RULE_CUT_OFF] = {"cut_off", SEVERITY_ERROR},
    [RULE_INCOMPLETE] = {"incomplete", SEVERITY_WARNING},
    [RULE_LEGACY_FORMAT] = {"legacy_format", SEVERITY_WARNING},
    [RULE_FIXED_BITS] = {"fixed_bits", SEVERITY_ERROR},
    [RULE_UNASSIGNED_PROTOCOL] = {"unassigned_protocol", SEVERITY_ERROR},
    [RULE_UNASSIGNED_CODE] = {"unassigned_code", SEVERITY_ERROR},
    [RULE_UNASSIGNED_CHARACTER] = {"unassigned_character", SEVERITY_ERROR},
    [RULE_JUSTIFICATION] = {"justification", SEVERITY_ERROR},
    [RULE_OUT_OF_RANGE] = {"out_of_range", SEVERITY_ERROR},
    [RULE_UNALLOCATED_COUNTRY] = {"unallocated_country", SEVERITY_ERROR},
    [RULE_POSITION_OUT_OF_RANGE] = {"position_out_of_range", SEVERITY_ERROR},
    [RULE_HALF_DEFAULT_POSITION] = {"half_default_position", SEVERITY_ERROR},
    [RULE_OFFSET_WITHOUT_POSITION] = {"offset_without_position", SEVERITY_ERROR},
    [RULE_COARSE_POSITION_ONLY] = {"coarse_position_only", SEVERITY_WARNING},
    [RULE_COARSE_NOT_NEAREST] = {"coarse_not_nearest", SEVERITY_WARNING},
    [RULE_MINUS_ZERO_OFFSET] = {"minus_zero_offset", SEVERITY_WARNING},
    [RULE_POSITION_IN_SELF_TEST] = {"position_in_self_test", SEVERITY_WARNING},
    [RULE_POSITION_IN_ID] = {"position_in_id", SEVERITY_WARNING},
    [RULE_FLOAT_FREE_MANUAL] = {"float_free_manual", SEVERITY_ERROR},
    [RULE_SHIP_SECURITY_HOMING] = {"ship_security_homing", SEVERITY_ERROR},
    [RULE_RLS_NO_CAPABILITY] = {"rls_no_capability", SEVERITY_ERROR},
    [RULE_RLS_PROVIDER] = {"rls_provider", SEVERITY_WARNING},
    [RULE_RLS_APPROVAL_NUMBER] = {"rls_approval_number", SEVERITY_WARNING},
    [RULE_RLS_FEEDBACK] = {"rls_feedback", SEVERITY_ERROR},
    [RULE_FRESH_WITHOUT_POSITION] = {"fresh_without_position", SEVERITY_ERROR},
    [RULE_ELT_DT_WITH_RLS] = {"elt_dt_with_rls", SEVERITY_ERROR},
    [RULE_UNEXPECTED_ROTATING_FIELD] = {"unexpected_rotating_field", SEVERITY_WARNING},
    [RULE_SYSTEM_TEST_ID] = {"system_test_id", SEVERITY_ERROR},
    [RULE_SYSTEM_BEACON_TAC] = {"system_beacon_tac", SEVERITY_WARNING},
    [RULE_LEADING_BITS] = {"leading_bits", SEVERITY_ERROR},
    [RULE_PADDED_ON_RIGHT] = {"padded_on_right", SEVERITY_WARNING},
};

const char *rule_code(enum rule rule)
{
    return rules[rule].code;
}

const char *severity_name(enum severity severity)
{
    return severity == SEVERITY_ERROR ? "error" : "warning";
}

enum bit_trust message_trust(const struct message *message, int first, int last)
{
    enum bit_trust least = BIT_TRUSTED;
    for (int n = first; n <= last; n++)
        if (message->trust[n - 1] < least)
            least = message->trust[n - 1];
    return least;
}

struct phrase bit_range(int first, int last)
{
    return first == last ? phrase_of("%d", first) : phrase_of("%d-%d", first, last);
}

void add_finding(struct message *message, enum rule rule, int first, int last, const char *text)
{
    if (message->finding_count == MESSAGE_MAX_FINDINGS)
        return;
    struct finding *finding = &message->findings[message->finding_count++];
    finding->code = rules[rule].code;
    finding->severity = rules[rule].severity;
    finding->first_bit = first;
    finding->last_bit = last;
    (void)snprintf(finding->text, sizeof finding->text, "%s", text);
}

void breach(struct message *message, enum rule rule, int first, int last, const char *format, ...)
{
    if (message_trust(message, first, last) != BIT_TRUSTED)
        return;

    struct phrase rest;
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(rest.text, sizeof rest.text, format, arguments);
    va_end(arguments);
    struct phrase sentence = phrase_of("%s %s %s.", first == last ? "Bit" : "Bits",
                                       bit_range(first, last).text, rest.text);
    add_finding(message, rule, first, last, sentence.text);
}

bool message_has_error(const struct message *message)
{
    for (int i = 0; i < message->finding_count; i++)
        if (message->findings[i].severity == SEVERITY_ERROR)
            return true;
    return false;
}
