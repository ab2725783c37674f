/* From a message's corrected bits to what it says. */
#include "decoder/message.h"

#include <assert.h>
#include <string.h>

#include "decoder/bits.h"
#include "decoder/coordinates.h"
#include "decoder/identity.h"
#include "decoder/interpret.h"
#include "decoder/protocol.h"
#include "decoder/rules.h"

enum {
    GEN1_PROTECTED_BITS = 106, /* all that a satellite needs of a burst */
};

static void insert_in_order(struct message *message, const struct field *field)
{
    assert(message->field_count < MESSAGE_MAX_FIELDS);
    int i = message->field_count++;
    for (; i > 0 && message->fields[i - 1]->first > field->first; i--)
        message->fields[i] = message->fields[i - 1];
    message->fields[i] = field;
}

static void take_traits(struct message *message, const struct traits *is)
{
    if (is->beacon != BEACON_UNKNOWN)
        message->beacon_type = is->beacon;
    message->test |= is->test;
    message->cancellation |= is->cancellation;
    message->rls |= is->rls;
}

static void take_field(struct message *message, const struct field *field)
{
    if (!field->first || message->trust[field->first - 1] == BIT_ABSENT)
        return;
    insert_in_order(message, field);

    uint64_t code = field_code(field, message);
    const struct choice *choice = field_choice(field, code);
    if (choice)
        take_traits(message, &choice->is);
    if (field->type != FIELD_FLAG || code)
        take_traits(message, &field->is);
    if (field->type == FIELD_COUNTRY)
        message->country_code = (int)code;
}

bool message_may_be_distress(const struct message *message)
{
    return !message->test && !message->cancellation && message->beacon_type != BEACON_SYSTEM;
}

void message_interpret(struct message *message)
{
    struct rows rows;
    message->protocol = protocol_of(message, &rows);
    for (int i = 0; i < rows.count; i++)
        take_field(message, rows.row[i]);
    identity_read(message);
    message->distress =
        message->mode_known && !message->self_test && message_may_be_distress(message);

    for (int i = 0; i < message->field_count; i++)
        field_check(message->fields[i], message);
    coordinates_read(message);
    for (int i = 0; i < rows.count; i++)
        if (rows.row[i]->type == FIELD_CHECK)
            rows.row[i]->check(message);
}

static bool is_exact_self_test(const struct message *message)
{
    if (message->generation == 2 || !message->self_test)
        return message->self_test;
    /* A satellite would also lock on to a normal sync further in, if a message fitted behind it. */
    for (int skip = 1; skip + GEN1_PROTECTED_BITS <= message->bit_count; skip++)
        if (bits_get(message->raw_bits + skip, 1, MESSAGE_SYNC_BITS) == MESSAGE_SYNC_NORMAL)
            return false;
    return bits_get(message->raw_bits, 1, MESSAGE_SYNC_BITS) == MESSAGE_SYNC_SELF_TEST;
}

/* A test code counts only in an identity that is trusted, and has no reserved code beside it. */
static bool is_plainly_test_coded(const struct message *message)
{
    for (int i = 0; i < message->finding_count; i++)
        if (message->findings[i].code == rule_code(RULE_UNASSIGNED_CODE) &&
            identity_has_bit(message->generation, message->findings[i].first_bit))
            return false;
    return message->test && identity_is_trusted(message);
}

bool message_could_alert(const struct message *message)
{
    if (is_exact_self_test(message))
        return false;

    struct message uncorrected = {.generation = message->generation};
    memcpy(uncorrected.bits, message->raw_bits, sizeof uncorrected.bits);
    memcpy(uncorrected.trust, message->trust, sizeof uncorrected.trust);
    message_interpret(&uncorrected);
    return !is_plainly_test_coded(message) || !is_plainly_test_coded(&uncorrected);
}

static char *write_hex(const struct message *message, const uint8_t *bits, char *text)
{
    if (message->generation == 1) {
        int first = 1;
        while (first < message->bit_count && message->trust[first - 1] == BIT_ABSENT)
            first++;
        return bits_to_hex(bits, first, message->bit_count, text);
    }
    if (message->id_only)
        return memcpy(text, message->hex_id, sizeof message->hex_id);

    /* Leading bits of 10 mark a self-test, as the Secretariat's decoder has it (unconfirmed). */
    uint8_t padded[MESSAGE_GEN2_LEADING_BITS + MESSAGE_GEN2_BITS] = {message->self_test};
    memcpy(padded + MESSAGE_GEN2_LEADING_BITS, bits, MESSAGE_GEN2_BITS);
    return bits_to_hex(padded, 1, MESSAGE_GEN2_LEADING_BITS + message->bit_count, text);
}

char *message_hex(const struct message *message, char text[MESSAGE_HEX_SIZE])
{
    return write_hex(message, message->bits, text);
}

char *message_raw_hex(const struct message *message, char text[MESSAGE_HEX_SIZE])
{
    return write_hex(message, message->raw_bits, text);
}

const char *beacon_type_name(enum beacon_type type)
{
    static const char *const names[] = {
        [BEACON_EPIRB] = "EPIRB",        [BEACON_ELT] = "ELT",
        [BEACON_ELT_DT] = "ELT(DT)",     [BEACON_PLB] = "PLB",
        [BEACON_SHIP_SECURITY] = "SSAS", [BEACON_SYSTEM] = "system beacon",
    };
    return names[type];
}
