/* Reads a message's hex as people paste it. */
#include <ctype.h>
#include <string.h>

#include "decoder/bits.h"
#include "decoder/identity.h"
#include "decoder/interpret.h"
#include "decoder/rules.h"

#define LENGTHS                                                                                    \
    "a message has 22, 28, 30 or 36 (second generation: 51 or 63), and a beacon ID 15 or 23"

enum {
    MAX_DIGITS = 63,
};

static const struct form {
    int digits;
    int generation;
    int first_bit;
    int last_bit;
} forms[] = {
    {22, 1, 25, 112},
    {28, 1, 1, 112},
    {30, 1, 25, 144},
    {36, 1, 1, 144},
    {51, 2, 1, 202},
    {63, 2, 1, 250},
    {0},
};

/* What may stand between digits, with the spaces, dashes and marks of word processors. */
static const char *const separators[] = {
    " ",      "\t",     "\r",     "\n",     "-",      ":",      "\"",     "'",      "\u00A0",
    "\u2009", "\u200B", "\u202F", "\u2010", "\u2011", "\u2013", "\u2014", "\uFEFF", NULL,
};

struct digits {
    size_t count;
    uint8_t bits[4 * MAX_DIGITS];
};

static size_t separator_length(const char *text, size_t length)
{
    for (const char *const *separator = separators; *separator; separator++)
        if (strlen(*separator) <= length && memcmp(text, *separator, strlen(*separator)) == 0)
            return strlen(*separator);
    return 0;
}

static bool refuse_character(unsigned char character, size_t column, struct refusal *refusal)
{
    if (!isprint(character))
        return refuse(refusal, "character %zu is not a hex digit (0-9, A-F); type it again",
                      column);
    if (strchr("OoIil", character))
        return refuse(refusal, "character %zu is the letter %c, which is not hex; is it %s?",
                      column, character, toupper(character) == 'O' ? "a zero" : "a one");
    return refuse(refusal, "character %zu is '%c', which is not a hex digit (0-9, A-F)", column,
                  character);
}

static bool scan_digits(const char *text, size_t length, struct digits *digits,
                        struct refusal *refusal)
{
    bool starts_group = true;
    size_t column = 1;
    for (size_t i = 0; i < length; column++) {
        unsigned char character = (unsigned char)text[i];
        size_t skipped = separator_length(text + i, length - i);
        if (skipped) {
            i += skipped;
        } else if (starts_group && i + 1 < length && character == '0' &&
                   tolower((unsigned char)text[i + 1]) == 'x') {
            i += 2;
            column++;
        } else if (isxdigit(character)) {
            int value = isdigit(character) ? character - '0' : toupper(character) - 'A' + 10;
            if (digits->count < MAX_DIGITS)
                bits_put(digits->bits + 4 * digits->count, 1, 4, (uint64_t)value);
            digits->count++;
            i++;
        } else {
            return refuse_character(character, column, refusal);
        }
        starts_group = skipped > 0;
    }
    return true;
}

static int count_errors(const struct message *message)
{
    int count = 0;
    for (int i = 0; i < message->finding_count; i++)
        count += message->findings[i].severity == SEVERITY_ERROR;
    return count;
}

/* Some tools put the two spare bits last. The shifted word can still pass the BCH code. */
static void check_padding_side(struct message *message, const struct digits *digits, int last_bit)
{
    if (!message_has_error(message) || bits_get(digits->bits, last_bit + 1, last_bit + 2) != 0)
        return;
    struct message shifted = {.generation = 2};
    message_read_typed(&shifted, digits->bits, 1, last_bit);
    if (count_errors(&shifted) >= count_errors(message))
        return;

    char hex[MESSAGE_HEX_SIZE];
    add_finding(message, RULE_PADDED_ON_RIGHT, 1, last_bit,
                phrase_of("Bits 1-%d may make no sense because the hex is padded on the right, "
                          "not on the left. They read better as %s.",
                          last_bit, message_raw_hex(&shifted, hex))
                    .text);
}

static void read_gen2(struct message *message, const struct digits *digits, int last_bit)
{
    message->self_test = digits->bits[0] && !digits->bits[1];
    message->mode_known = message->self_test || (last_bit == MESSAGE_GEN2_BITS && !digits->bits[1]);
    if (digits->bits[1])
        add_finding(message, RULE_LEADING_BITS, 1, 1,
                    "The two bits before bit 1 are neither 00 (normal) nor 10 (self-test).");
    message_read_typed(message, digits->bits + MESSAGE_GEN2_LEADING_BITS, 1, last_bit);
    check_padding_side(message, digits, last_bit);
}

static bool read_gen1(struct message *message, const struct digits *digits, const struct form *form,
                      struct refusal *refusal)
{
    uint64_t start = bits_get(digits->bits, 1, MESSAGE_SYNC_BITS);
    if (form->first_bit > 1 && (start == MESSAGE_SYNC_NORMAL || start == MESSAGE_SYNC_SELF_TEST))
        return refuse(refusal,
                      "it begins with the sync bits, so it needs 28 or 36 hex digits, but has %d",
                      form->digits);

    uint8_t bits[MESSAGE_LONG_BITS] = {0};
    memcpy(bits + form->first_bit - 1, digits->bits, 4 * digits->count);
    message_read_typed(message, bits, form->first_bit, form->last_bit);
    return true;
}

static bool read_id(struct message *message, const struct digits *digits, struct refusal *refusal)
{
    if (!identity_unpack(message, digits->bits, (int)digits->count))
        return refuse(refusal,
                      "it has 23 hex digits, but not the fixed bits of a second-generation "
                      "ID (1 in bit 1, and 101 in bits 12-14); " LENGTHS);
    message_interpret(message);
    return true;
}

bool message_from_hex(struct message *message, const char *text, size_t length,
                      struct refusal *refusal)
{
    struct digits digits = {0};
    *message = (struct message){0};
    if (!scan_digits(text, length, &digits, refusal))
        return false;
    if (digits.count == ID_SHORT_DIGITS || digits.count == ID_LONG_DIGITS)
        return read_id(message, &digits, refusal);

    const struct form *form = forms;
    while (form->digits && (size_t)form->digits != digits.count)
        form++;
    if (!form->digits)
        return refuse(refusal, "it has %zu hex digit%s; " LENGTHS, digits.count,
                      digits.count == 1 ? "" : "s");

    message->generation = form->generation;
    if (form->generation == 1)
        return read_gen1(message, &digits, form, refusal);
    read_gen2(message, &digits, form->last_bit);
    return true;
}
