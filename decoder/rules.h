/* The coding rules, and how the decoder notes that a message breaks one. */
#pragma once

#include "decoder/message.h"
#include "decoder/phrase.h"

enum rule {
    RULE_BIT_SYNC,
    RULE_FRAME_SYNC,
    RULE_BCH_MISMATCH,
    RULE_BCH_UNCORRECTABLE,
    RULE_FORMAT_FLAG,
    RULE_CUT_OFF,
    RULE_INCOMPLETE,
    RULE_LEGACY_FORMAT,
    RULE_FIXED_BITS,
    RULE_UNASSIGNED_PROTOCOL,
    RULE_UNASSIGNED_CODE,
    RULE_UNASSIGNED_CHARACTER,
    RULE_JUSTIFICATION,
    RULE_OUT_OF_RANGE,
    RULE_UNALLOCATED_COUNTRY,
    RULE_POSITION_OUT_OF_RANGE,
    RULE_HALF_DEFAULT_POSITION,
    RULE_OFFSET_WITHOUT_POSITION,
    RULE_COARSE_POSITION_ONLY,
    RULE_COARSE_NOT_NEAREST,
    RULE_MINUS_ZERO_OFFSET,
    RULE_POSITION_IN_SELF_TEST,
    RULE_POSITION_IN_ID,
    RULE_FLOAT_FREE_MANUAL,
    RULE_SHIP_SECURITY_HOMING,
    RULE_RLS_NO_CAPABILITY,
    RULE_RLS_PROVIDER,
    RULE_RLS_APPROVAL_NUMBER,
    RULE_RLS_FEEDBACK,
    RULE_FRESH_WITHOUT_POSITION,
    RULE_ELT_DT_WITH_RLS,
    RULE_UNEXPECTED_ROTATING_FIELD,
    RULE_SYSTEM_TEST_ID,
    RULE_SYSTEM_BEACON_TAC,
    RULE_LEADING_BITS,
    RULE_PADDED_ON_RIGHT,
    RULE_COUNT,
};

const char *rule_code(enum rule rule);

/* Adds a finding whose sentence begins "Bits 107-110 " or "Bit 112 " and goes on with `format`.
 * Does nothing unless all those bits are trusted: what noise may have caused is no fault. */
void breach(struct message *message, enum rule rule, int first, int last, const char *format, ...)
    __attribute__((format(printf, 5, 6)));

/* Adds a finding with a sentence of its own, whether or not the bits are trusted. */
void add_finding(struct message *message, enum rule rule, int first, int last, const char *text);

/* The least trust that the message has in any of these bits. */
enum bit_trust message_trust(const struct message *message, int first, int last);

/* "107-110" or "112" */
struct phrase bit_range(int first, int last);
