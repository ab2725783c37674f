/* The frame around a message: its length, sync and BCH codes, and which of its bits to trust.
 *
 * Correction must not hide a fault. A bit is "sure" when it was typed, or came too strongly to be
 * the channel's error. If such a bit had to be changed, the beacon sent it wrong. */
#include <string.h>

#include "decoder/bch.h"
#include "decoder/bits.h"
#include "decoder/interpret.h"
#include "decoder/rules.h"

enum {
    FRAME_SYNC_FIRST = 16,
    FRAME_SYNC_MASK = 0x1FF,
    PROTOCOL_FLAG_BIT = 26,
    USER_CODE_FIRST = 37,
    USER_CODE_LAST = 39,
    UNPROTECTED_FIRST = 107, /* to the end of a short message */
    MAX_BITS_NAMED = 12,
};

static int last_bit(const struct bch_code *code)
{
    return code->first_bit + code->length - 1;
}

static void set_trust(struct message *message, int first, int last, enum bit_trust trust)
{
    memset(message->trust + first - 1, (int)trust, (size_t)last - (size_t)first + 1);
}

static void cut_to_short(struct message *message)
{
    message->bit_count = MESSAGE_SHORT_BITS;
    set_trust(message, MESSAGE_SHORT_BITS + 1, MESSAGE_LONG_BITS, BIT_ABSENT);
}

bool message_defines_second_bch(const uint8_t *bits)
{
    return !bits[PROTOCOL_FLAG_BIT - 1] || bits_get(bits, USER_CODE_FIRST, USER_CODE_LAST) != 0;
}

/* Names the sure bits that were not received as `right` has them: "bit 7", "bits 7 and 9". */
static struct phrase wrong_bits(const struct message *message, const uint8_t *right,
                                const uint8_t *is_sure, int first, int last)
{
    int wrong[MESSAGE_MAX_BITS];
    int count = 0;
    for (int n = first; n <= last; n++)
        if (is_sure[n - 1] && message->raw_bits[n - 1] != right[n - 1])
            wrong[count++] = n;
    if (count == 0)
        return (struct phrase){""};

    struct phrase list = phrase_of(count == 1 ? "bit " : "bits ");
    int items = count <= MAX_BITS_NAMED ? count : MAX_BITS_NAMED;
    for (int i = 0; i < items; i++) {
        bool is_rest = i == items - 1 && count > items;
        struct phrase item = is_rest ? phrase_of("%d more", count - i) : phrase_of("%d", wrong[i]);
        phrase_add_item(&list, item.text, i, items, "and");
    }
    return list;
}

static unsigned nearest_sync(const uint8_t *bits)
{
    uint64_t frame_sync = bits_get(bits, FRAME_SYNC_FIRST, MESSAGE_SYNC_BITS);
    int from_normal = __builtin_popcountll((frame_sync ^ MESSAGE_SYNC_NORMAL) & FRAME_SYNC_MASK);
    int from_self_test = __builtin_popcount(FRAME_SYNC_MASK) - from_normal;
    return from_normal < from_self_test ? MESSAGE_SYNC_NORMAL : MESSAGE_SYNC_SELF_TEST;
}

static void check_sync(struct message *message, const uint8_t *is_sure)
{
    unsigned sync = nearest_sync(message->bits);
    uint8_t right[MESSAGE_SYNC_BITS];
    bits_put(right, 1, MESSAGE_SYNC_BITS, sync);
    message->mode_known =
        bits_get(message->bits, FRAME_SYNC_FIRST, MESSAGE_SYNC_BITS) == (sync & FRAME_SYNC_MASK);
    message->self_test = message->mode_known && sync == MESSAGE_SYNC_SELF_TEST;

    struct phrase wrong = wrong_bits(message, right, is_sure, 1, FRAME_SYNC_FIRST - 1);
    if (wrong.text[0])
        add_finding(
            message, RULE_BIT_SYNC, 1, FRAME_SYNC_FIRST - 1,
            phrase_of("Bits 1-15 (bit sync) must all be 1, but %s came as 0.", wrong.text).text);
    wrong = wrong_bits(message, right, is_sure, FRAME_SYNC_FIRST, MESSAGE_SYNC_BITS);
    if (wrong.text[0])
        add_finding(message, RULE_FRAME_SYNC, FRAME_SYNC_FIRST, MESSAGE_SYNC_BITS,
                    phrase_of("Bits 16-24 (frame sync) are neither 000101111 (normal) nor "
                              "011010000 (self-test); they differ from the nearer in %s.",
                              wrong.text)
                        .text);
}

/* For a word that was corrected. */
static void check_corrections(struct message *message, const struct bch_code *code,
                              const uint8_t *is_sure)
{
    int last = last_bit(code);
    struct phrase wrong = wrong_bits(message, message->bits, is_sure, code->first_bit, last);
    if (wrong.text[0])
        add_finding(message, RULE_BCH_MISMATCH, code->first_bit, last,
                    phrase_of("Bits %d-%d (%s) do not match bits %d-%d as they were sent; "
                              "correction changed %s.",
                              code->first_bit + code->data_bits, last, code->name, code->first_bit,
                              code->first_bit + code->data_bits - 1, wrong.text)
                        .text);
}

/* For a word that could not be. */
static void check_uncorrected(struct message *message, const struct bch_code *code,
                              const uint8_t *is_sure)
{
    const uint8_t *word = message->raw_bits + code->first_bit - 1;
    if (bch_could_match(code, word, is_sure + code->first_bit - 1))
        return;

    uint8_t right[BCH_MAX_LENGTH];
    char parity[BCH_MAX_PARITY_BITS + 1];
    int first_parity = code->first_bit + code->data_bits;
    memcpy(right, word, (size_t)code->length);
    bch_encode(code, right);
    add_finding(message, RULE_BCH_UNCORRECTABLE, code->first_bit, last_bit(code),
                phrase_of("Bits %d-%d (%s) do not match bits %d-%d and are beyond correction, so "
                          "those fields cannot be trusted; the data as sent calls for %s.",
                          first_parity, last_bit(code), code->name, code->first_bit,
                          first_parity - 1,
                          bits_to_binary(right, code->data_bits + 1, code->length, parity))
                    .text);
}

static void finish(struct message *message)
{
    for (int i = 0; i < message->bit_count; i++)
        message->corrected_bits += message->bits[i] != message->raw_bits[i];
    if (message->cut_off && message->mode_known && !message->self_test)
        add_finding(message, RULE_CUT_OFF, MESSAGE_SHORT_BITS + 1, MESSAGE_LONG_BITS,
                    "Bits 113-144 are missing, although bit 25 marks a long message; only a "
                    "self-test may stop after bit 112.");
    message_interpret(message);
}

static void correct_typed(struct message *message, const struct bch_code *code,
                          const uint8_t *is_sure)
{
    if (bch_correct(code, message->bits + code->first_bit - 1) != BCH_UNCORRECTABLE) {
        check_corrections(message, code, is_sure);
        return;
    }
    check_uncorrected(message, code, is_sure);
    set_trust(message, code->first_bit, last_bit(code), BIT_DOUBTFUL);
}

/* Ground stations fill bits 113-144 with zeros or ones where they have none. */
static bool ends_in_padding(const struct message *message)
{
    uint64_t tail = bits_get(message->bits, MESSAGE_SHORT_BITS + 1, MESSAGE_LONG_BITS);
    return tail == 0 || tail == UINT32_MAX;
}

static void read_typed_tail(struct message *message, const uint8_t *is_sure)
{
    const struct bch_code *code = &bch_gen1_second;
    if (!message->long_format) {
        if (!ends_in_padding(message))
            breach(message, RULE_FORMAT_FLAG, MESSAGE_FORMAT_BIT, MESSAGE_FORMAT_BIT,
                   "marks a short message, but bits 113-144 follow and are not padding");
        cut_to_short(message);
    } else if (!message_defines_second_bch(message->bits)) {
        return;
    } else if (ends_in_padding(message) &&
               bch_syndrome(code, message->bits + code->first_bit - 1)) {
        breach(message, RULE_INCOMPLETE, MESSAGE_SHORT_BITS + 1, MESSAGE_LONG_BITS,
               "are all alike and do not match BCH-2, so they are taken for a ground station's "
               "padding; from a beacon they would be a fault");
        cut_to_short(message);
    } else {
        correct_typed(message, code, is_sure);
    }
}

static void read_typed_gen1(struct message *message, const uint8_t *is_sure)
{
    if (message->trust[0] != BIT_ABSENT)
        check_sync(message, is_sure);
    correct_typed(message, &bch_gen1_first, is_sure);
    message->long_format = message->bits[MESSAGE_FORMAT_BIT - 1];
    message->cut_off = message->long_format && message->bit_count == MESSAGE_SHORT_BITS;

    if (message->bit_count == MESSAGE_LONG_BITS)
        read_typed_tail(message, is_sure);
    else if (message->cut_off && !message->mode_known)
        add_finding(message, RULE_INCOMPLETE, MESSAGE_SHORT_BITS + 1, MESSAGE_LONG_BITS,
                    "Bits 113-144 are missing, although bit 25 marks a long message; that is "
                    "lawful only in a self-test.");

    /* Without the protocol, nothing is known of what the later bits should be. */
    if (message->trust[MESSAGE_FORMAT_BIT - 1] == BIT_DOUBTFUL)
        set_trust(message, UNPROTECTED_FIRST, message->bit_count, BIT_DOUBTFUL);
}

void message_read_typed(struct message *message, const uint8_t *bits, int first, int last)
{
    uint8_t is_sure[MESSAGE_MAX_BITS];
    memset(is_sure, 1, sizeof is_sure);
    memcpy(message->raw_bits + first - 1, bits + first - 1, (size_t)last - (size_t)first + 1);
    memcpy(message->bits, message->raw_bits, sizeof message->bits);
    message->bit_count = last;
    set_trust(message, first, last, BIT_TRUSTED);

    if (message->generation == 1)
        read_typed_gen1(message, is_sure);
    else if (last == MESSAGE_GEN2_BITS)
        correct_typed(message, &bch_gen2, is_sure);
    finish(message);
}

bool message_from_bits(struct message *message, const uint8_t *bits, int bit_count)
{
    bool is_gen2 = bit_count == MESSAGE_GEN2_BITS;
    if (!is_gen2 && bit_count != MESSAGE_SHORT_BITS && bit_count != MESSAGE_LONG_BITS)
        return false;

    uint8_t copy[MESSAGE_MAX_BITS]; /* they may be the message's own */
    memcpy(copy, bits, (size_t)bit_count);
    *message = (struct message){.generation = is_gen2 ? 2 : 1, .mode_known = is_gen2};
    message_read_typed(message, copy, 1, bit_count);
    return true;
}

/* Bits that no code protects are taken as they came, and trusted only if all are sure. */
static void take_unprotected(struct message *message, const uint8_t *is_sure, bool believable)
{
    size_t count = (size_t)message->bit_count - UNPROTECTED_FIRST + 1;
    memcpy(message->bits + UNPROTECTED_FIRST - 1, message->raw_bits + UNPROTECTED_FIRST - 1, count);
    if (!believable || memchr(is_sure + UNPROTECTED_FIRST - 1, 0, count))
        set_trust(message, UNPROTECTED_FIRST, message->bit_count, BIT_DOUBTFUL);
}

static void read_received_gen1(struct message *message, const struct reception *reception,
                               const uint8_t *is_sure)
{
    bits_put(message->bits, 1, MESSAGE_SYNC_BITS, nearest_sync(message->bits));
    check_sync(message, is_sure);
    check_corrections(message, &bch_gen1_first, is_sure);
    message->long_format = message->bits[MESSAGE_FORMAT_BIT - 1];
    bool has_second_bch = message->long_format && message_defines_second_bch(message->bits);

    if (has_second_bch && message->bit_count == MESSAGE_LONG_BITS && !reception->partial) {
        check_corrections(message, &bch_gen1_second, is_sure);
        return;
    }
    if (has_second_bch && reception->partial)
        check_uncorrected(message, &bch_gen1_second, is_sure);
    if (has_second_bch || !message->long_format)
        cut_to_short(message);
    /* A partial burst may only have faded, unless it was clear to bit 112 and had no more. */
    bool stopped =
        reception->raw_bit_count == MESSAGE_SHORT_BITS && is_sure[MESSAGE_SHORT_BITS - 1];
    message->cut_off = has_second_bch && (!reception->partial || stopped);
    take_unprotected(message, is_sure, !reception->partial);
}

static void read_undecoded(struct message *message, const uint8_t *is_sure)
{
    memcpy(message->bits, message->raw_bits, sizeof message->bits);
    if (message->generation == 1)
        check_sync(message, is_sure);
    check_uncorrected(message, message->generation == 1 ? &bch_gen1_first : &bch_gen2, is_sure);
}

static size_t within_message(int bit_count)
{
    return bit_count < 0 || bit_count > MESSAGE_MAX_BITS ? 0 : (size_t)bit_count;
}

bool message_from_reception(struct message *message, const struct reception *reception)
{
    bool is_gen2 = reception->generation == 2;
    int count = reception->bit_count;
    size_t raw_count = within_message(reception->raw_bit_count);
    bool decoded = is_gen2 ? count == MESSAGE_GEN2_BITS
                           : count == MESSAGE_SHORT_BITS || count == MESSAGE_LONG_BITS;
    uint8_t is_sure[MESSAGE_MAX_BITS] = {0};

    *message = (struct message){.generation = is_gen2 ? 2 : 1};
    if (decoded) {
        message->bit_count = count;
        memcpy(message->bits, reception->bits, (size_t)count);
        memcpy(message->raw_bits, reception->bits, (size_t)count);
        set_trust(message, 1, count, BIT_TRUSTED);
    }
    if (raw_count) {
        memcpy(message->raw_bits, reception->raw_bits, raw_count);
        memcpy(is_sure, reception->raw_bit_is_sure, raw_count);
    }
    if (!decoded) {
        read_undecoded(message, is_sure);
        return false;
    }

    if (is_gen2) {
        message->mode_known = true;
        message->self_test = reception->self_test_codes;
        check_corrections(message, &bch_gen2, is_sure);
    } else {
        read_received_gen1(message, reception, is_sure);
    }
    finish(message);
    return true;
}
