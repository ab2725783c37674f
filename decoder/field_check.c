/* The rules that each field must keep by itself. */
#include <string.h>

#include "decoder/bits.h"
#include "decoder/country.h"
#include "decoder/field.h"
#include "decoder/rules.h"

enum {
    MMSI_TAIL_MAX = 999999,
};

static struct phrase binary(int width, uint64_t code)
{
    uint8_t bits[64];
    struct phrase digits;
    bits_put(bits, 1, width, code);
    bits_to_binary(bits, 1, width, digits.text);
    return digits;
}

static void check_characters(const struct field *field, struct message *message, const char *text)
{
    int first = field->first;
    for (int place = 0; text[place]; place++) {
        int width = baudot_width(field->spelling, place);
        int last = first + width - 1;
        if (text[place] == BAUDOT_UNASSIGNED) {
            breach(message, RULE_UNASSIGNED_CHARACTER, first, last,
                   "(%s) hold %s, which is not a character that this field may have", field->label,
                   binary(width, bits_get(message->bits, first, last)).text);
            return;
        }
        first += width;
    }
}

static void check_text(const struct field *field, struct message *message)
{
    const struct spelling *spelling = field->spelling;
    char text[BAUDOT_TEXT_SIZE];
    baudot_read(spelling, field_code(field, message), text);
    check_characters(field, message, text);

    bool left = spelling->justification == JUSTIFY_LEFT;
    if (spelling->justification != JUSTIFY_NONE && text[left ? 0 : spelling->length - 1] == ' ')
        breach(message, RULE_JUSTIFICATION, field->first, field->last,
               "(%s) read \"%s\", but the text must be %s-justified", field->label, text,
               left ? "left" : "right");
}

static void check_range(const struct field *field, struct message *message, double min, double max)
{
    double value = field_number(field, field_code(field, message));
    if (value < min || value > max)
        breach(message, RULE_OUT_OF_RANGE, field->first, field->last,
               "(%s) hold %.0f, outside the range %.0f to %.0f", field->label, value, min, max);
}

static void check_by_type(const struct field *field, struct message *message)
{
    uint64_t code = field_code(field, message);
    int width = field->last - field->first + 1;
    const char *holds = width == 1 ? "holds" : "hold";

    if (field->spelling)
        check_text(field, message);
    else if (field->type == FIELD_NUMBER)
        check_range(field, message, field->min, field->max);
    else if (field->type == FIELD_MMSI)
        check_range(field, message, 0, MMSI_TAIL_MAX);
    else if (field->type == FIELD_FIXED && code != field_pattern(field))
        breach(message, RULE_FIXED_BITS, field->first, field->last, "(%s) %s %s, not %s",
               field->label, holds, binary(width, code).text,
               binary(width, field_pattern(field)).text);
    else if (field->type == FIELD_COUNTRY && !country_name((int)code))
        breach(message, RULE_UNALLOCATED_COUNTRY, field->first, field->last,
               "hold the country code %d, which the ITU has not allocated", (int)code);
    else if (field->type == FIELD_CHOICE ||
             (field->type == FIELD_SCALE && !field_scale_word(field, code).text[0]))
        breach(message, RULE_UNASSIGNED_CODE, field->first, field->last,
               "(%s) %s %s, a spare or reserved code", field->label, holds,
               binary(width, code).text);
}

void field_check(const struct field *field, struct message *message)
{
    if (field_trust(field, message) != BIT_TRUSTED ||
        field_choice(field, field_code(field, message)))
        return;

    int earlier = message->finding_count;
    check_by_type(field, message);
    for (int i = earlier; field->unconfirmed && i < message->finding_count; i++) {
        struct finding *finding = &message->findings[i];
        finding->severity = SEVERITY_WARNING;
        strncat(finding->text, " (This rule is unconfirmed.)",
                sizeof finding->text - strlen(finding->text) - 1);
    }
}
