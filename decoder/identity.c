/* The beacon ID, and the numbers that are worked out from it. */
#include "decoder/identity.h"

#include <stdlib.h>
#include <string.h>

#include "decoder/bits.h"
#include "decoder/field.h"

enum {
    GEN1_ID_FIRST = 26,
    GEN1_ID_LAST = 85,
    MOFFSET_POLYNOMIAL = 0x18005, /* x^16 + x^15 + x^2 + 1; C/S T.001, Annex B */
    MINUTES_PER_HOUR = 60,
};

/* The 23 Hex ID of C/S T.018: where each run of its bits comes from. */
static const struct run {
    int first;
    int last;
    int message_bit; /* 0 for fixed bits */
    unsigned fixed;
} gen2_id[] = {
    {1, 1, 0, 1},    /* read as a first-generation ID: a user protocol */
    {2, 11, 31, 0},  /* country */
    {12, 14, 0, 5},  /* the user code 101, which the first generation leaves free */
    {15, 44, 1, 0},  /* TAC and serial number */
    {45, 45, 43, 0}, /* test flag */
    {46, 92, 91, 0}, /* vessel ID */
    {0},
};

static void read_gen1(struct message *message)
{
    uint8_t bits[MESSAGE_MAX_BITS];
    memcpy(bits, message->bits, sizeof bits);
    for (int i = 0; i < message->field_count; i++) {
        const struct field *field = message->fields[i];
        if (field_is_position(field) || field->id_pattern)
            bits_put(bits, field->first, field->last, field_id_pattern(field));
    }
    bits_to_hex(bits, GEN1_ID_FIRST, GEN1_ID_LAST, message->hex_id);
}

static void read_gen2(struct message *message)
{
    uint8_t id[4 * ID_LONG_DIGITS];
    bool whole = true;
    for (const struct run *run = gen2_id; run->first; run++) {
        int last = run->message_bit + run->last - run->first;
        bits_put(id, run->first, run->last,
                 run->message_bit ? bits_get(message->bits, run->message_bit, last) : run->fixed);
        whole &= !run->message_bit || message->trust[last - 1] != BIT_ABSENT;
    }
    bits_to_hex(id, 1, 4 * (whole ? ID_LONG_DIGITS : ID_SHORT_DIGITS), message->hex_id);
}

void identity_read(struct message *message)
{
    if (message->generation == 1)
        read_gen1(message);
    else
        read_gen2(message);
}

static bool is_gen2(const uint8_t *id)
{
    for (const struct run *run = gen2_id; run->first; run++)
        if (!run->message_bit && bits_get(id, run->first, run->last) != run->fixed)
            return false;
    return true;
}

static void place(struct message *message, int n, uint8_t bit)
{
    message->bits[n - 1] = message->raw_bits[n - 1] = bit;
    message->trust[n - 1] = BIT_TRUSTED;
    if (n > message->bit_count)
        message->bit_count = n;
}

bool identity_unpack(struct message *message, const uint8_t *id, int digits)
{
    message->id_only = true;
    message->generation = is_gen2(id) ? 2 : 1;
    if (message->generation == 1) {
        for (int n = GEN1_ID_FIRST; n <= GEN1_ID_LAST; n++)
            place(message, n, id[n - GEN1_ID_FIRST]);
        return digits == ID_SHORT_DIGITS;
    }
    for (const struct run *run = gen2_id; run->first; run++)
        for (int n = run->first; run->message_bit && n <= run->last && n <= 4 * digits; n++)
            place(message, run->message_bit + n - run->first, id[n - 1]);
    return true;
}

bool identity_has_bit(int generation, int n)
{
    if (generation == 1)
        return n >= GEN1_ID_FIRST && n <= GEN1_ID_LAST;
    for (const struct run *run = gen2_id; run->first; run++)
        if (run->message_bit && n >= run->message_bit &&
            n <= run->message_bit + run->last - run->first)
            return true;
    return false;
}

bool identity_is_trusted(const struct message *message)
{
    for (int n = 1; n <= MESSAGE_MAX_BITS; n++)
        if (message->trust[n - 1] == BIT_DOUBTFUL && identity_has_bit(message->generation, n))
            return false;
    return true;
}

int message_moffset(const struct message *message)
{
    uint64_t id = strtoull(phrase_of("%.*s", ID_SHORT_DIGITS, message->hex_id).text, NULL, 16);
    unsigned crc = 0;
    for (int i = 4 * ID_SHORT_DIGITS - 1; i >= 0; i--) {
        crc = crc << 1 ^ (unsigned)(id >> i & 1) << 16;
        if (crc >> 16)
            crc ^= MOFFSET_POLYNOMIAL;
    }
    return (int)(crc % MINUTES_PER_HOUR);
}

bool message_moffset_applies(const struct message *message)
{
    return message->rls || (message->generation == 2 && message->id_only);
}

struct phrase identity_checksum(const char *hex_id)
{
    long sum = 0;
    long factor = 3803;
    for (; hex_id[1]; hex_id++) {
        sum = (sum * factor + *hex_id) % 538471;
        factor = factor * 3911 % 3847;
    }
    return phrase_of("%05lX", (sum * factor + *hex_id) % 0x100000);
}
