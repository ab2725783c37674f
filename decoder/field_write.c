/* Sets a field from text, and says what text it takes. */
#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "decoder/bits.h"
#include "decoder/field.h"
#include "decoder/layout.h"

#define DIGITS "0123456789"

enum {
    MMSI_DIGITS = 9,
    MMSI_TAIL_DIGITS = 6,
    COUNTRY_MAX = 999,
};

static struct phrase list_choices(const struct field *field, struct phrase list)
{
    int before = list.text[0] != '\0';
    int count = 0;
    while (field->choices && field->choices[count].word)
        count++;
    for (int i = 0; i < count; i++)
        phrase_add_item(&list, field->choices[i].word, before + i, before + count, "or");
    return list;
}

static struct phrase plain_syntax(const struct field *field)
{
    switch (field->type) {
    case FIELD_FLAG:
        return phrase_of("yes or no");
    case FIELD_NUMBER:
        return phrase_of("%.0f to %.0f", field->min, field->max);
    case FIELD_SCALE:
        return phrase_of("a number, or unknown");
    case FIELD_HEX:
        return phrase_of("hex up to %llX", (unsigned long long)field_all_ones(field));
    case FIELD_TEXT:
        return phrase_of("%s", field->spelling->description);
    case FIELD_COUNTRY:
        return phrase_of("three digits, such as 201");
    case FIELD_MMSI:
        return phrase_of("its last six digits, or all nine, which begin with the country code");
    default:
        return phrase_of("%s", field->word ? field->word : "");
    }
}

struct phrase field_syntax(const struct field *field)
{
    return list_choices(field, plain_syntax(field));
}

static bool parse_decimal(const char *text, double *number)
{
    char *end = NULL;
    *number = strtod(text, &end);
    return end != text && !*end && !text[strspn(text, DIGITS "+-.")];
}

static bool parse_flag(const char *text, uint64_t *code)
{
    static const char *const words[] = {"no", "yes", "false", "true", "0", "1"};
    for (size_t i = 0; i < sizeof words / sizeof *words; i++) {
        *code = i % 2;
        if (strcasecmp(text, words[i]) == 0)
            return true;
    }
    return false;
}

static bool parse_number(const struct field *field, const char *text, bool any_code, uint64_t *code)
{
    double max = field->type == FIELD_COUNTRY ? COUNTRY_MAX : field->max;
    double number = 0;
    if (!parse_decimal(text, &number) || (field->step <= 1 && number != floor(number)))
        return false;
    if (!any_code && (field->type == FIELD_CHOICE || number < field->min || number > max))
        return false;

    double steps = floor((number - field->origin) / fmax(field->step, 1) + 0.5);
    if (steps < 0 || steps > (double)field_all_ones(field))
        return false;
    *code = (uint64_t)steps;
    return true;
}

static bool parse_scale(const struct field *field, const char *text, uint64_t *code)
{
    double number = 0;
    bool is_number = parse_decimal(text, &number);
    for (*code = 0; *code <= field_all_ones(field); ++*code) {
        struct phrase word = field_scale_word(field, *code);
        if (word.text[0] && same_name(text, word.text))
            return true;
        if (is_number && word.text[0] && *code < field_all_ones(field) &&
            number <= field->limits[*code])
            return true;
    }
    return false;
}

static bool parse_hex(const struct field *field, const char *text, uint64_t *code)
{
    char *end = NULL;
    *code = strtoull(text, &end, 16);
    return isxdigit((unsigned char)text[0]) && !*end && *code <= field_all_ones(field);
}

static bool parse_mmsi(const struct field *field, const char *text, int country, uint64_t *code)
{
    size_t length = strlen(text);
    struct phrase prefix = phrase_of("%03d", country);
    if (length == MMSI_DIGITS && strncmp(text, prefix.text, MMSI_DIGITS - MMSI_TAIL_DIGITS) == 0)
        text += MMSI_DIGITS - MMSI_TAIL_DIGITS;
    else if (length == 0 || length > MMSI_TAIL_DIGITS)
        return false;
    if (text[strspn(text, DIGITS)])
        return false;

    *code = strtoull(text, NULL, 10);
    return !field->spelling ||
           baudot_write(field->spelling, phrase_of("%06d", (int)*code).text, code);
}

static bool parse(const struct field *field, const char *text, bool any_code, int country,
                  uint64_t *code)
{
    for (const struct choice *choice = field->choices; choice && choice->word; choice++) {
        *code = choice->code;
        /* NONE could be a call sign. */
        if (field->spelling ? strcmp(text, choice->word) == 0 : same_name(text, choice->word))
            return true;
    }

    switch (field->type) {
    case FIELD_FLAG:
        return parse_flag(text, code);
    case FIELD_SCALE:
        return parse_scale(field, text, code);
    case FIELD_HEX:
        return parse_hex(field, text, code);
    case FIELD_TEXT:
        return baudot_write(field->spelling, text, code);
    case FIELD_MMSI:
        return parse_mmsi(field, text, country, code);
    default:
        return parse_number(field, text, any_code, code);
    }
}

bool field_write(const struct field *field, const char *text, bool any_code,
                 struct message *message, struct refusal *refusal)
{
    uint64_t code = 0;
    if (!parse(field, text, any_code, message->country_code, &code))
        return refuse(refusal, "%s cannot be \"%.40s\": it takes %s", field->name, text,
                      field_syntax(field).text);
    bits_put(message->bits, field->first, field->last, code);
    return true;
}
