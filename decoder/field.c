/* Reads a field: its code, its value and its meaning. */
#include "decoder/field.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

#include "decoder/bits.h"
#include "decoder/coordinates.h"
#include "decoder/country.h"
#include "decoder/rules.h"

uint64_t field_code(const struct field *field, const struct message *message)
{
    return bits_get(message->bits, field->first, field->last);
}

uint64_t field_all_ones(const struct field *field)
{
    return (UINT64_C(2) << (field->last - field->first)) - 1;
}

static uint64_t fill_with(const struct field *field, const char *pattern)
{
    size_t length = strlen(pattern);
    uint64_t code = 0;
    for (int i = 0; i <= field->last - field->first; i++)
        code = code << 1 | (pattern[(size_t)i % length] == '1');
    return code;
}

uint64_t field_pattern(const struct field *field)
{
    return fill_with(field, field->pattern);
}

uint64_t field_id_pattern(const struct field *field)
{
    return fill_with(field, field->id_pattern ? field->id_pattern : field->pattern);
}

bool field_is_position(const struct field *field)
{
    return field->type >= FIELD_HEMISPHERE;
}

enum bit_trust field_trust(const struct field *field, const struct message *message)
{
    return message_trust(message, field->first, field->last);
}

int field_last_present(const struct field *field, const struct message *message)
{
    int last = field->last;
    while (last > field->first && message->trust[last - 1] == BIT_ABSENT)
        last--;
    return last;
}

const struct choice *field_choice(const struct field *field, uint64_t code)
{
    for (const struct choice *choice = field->choices; choice && choice->word; choice++)
        if (choice->code == code)
            return choice;
    return NULL;
}

double field_number(const struct field *field, uint64_t code)
{
    return field->origin + fmax(field->step, 1) * (double)code;
}

/* A scale's range in words, with `space` between them. */
static struct phrase scale_range(const struct field *field, uint64_t code, char space)
{
    if (code == field_all_ones(field))
        return phrase_of("unknown");
    for (uint64_t i = 0; i <= code; i++)
        if (field->limits[i] == 0)
            return (struct phrase){""};
    if (code == 0)
        return phrase_of("up%cto%c%g", space, space, field->limits[0]);
    if (isinf(field->limits[code]))
        return phrase_of("over%c%g", space, field->limits[code - 1]);
    return phrase_of("%g%cto%c%g", field->limits[code - 1], space, space, field->limits[code]);
}

struct phrase field_scale_word(const struct field *field, uint64_t code)
{
    return scale_range(field, code, '_');
}

static struct phrase unpadded_text(const struct field *field, uint64_t code)
{
    char text[BAUDOT_TEXT_SIZE];
    baudot_read(field->spelling, code, text);
    const char *start = text + strspn(text, " ");
    int length = (int)strlen(start);
    while (length > 0 && start[length - 1] == ' ')
        length--;
    return phrase_of("%.*s", length, start);
}

static struct phrase full_mmsi(const struct field *field, const struct message *message)
{
    uint64_t code = field_code(field, message);
    if (field->spelling)
        return phrase_of("%03d%s", message->country_code, unpadded_text(field, code).text);
    return phrase_of("%03d%06" PRIu64, message->country_code, code);
}

static struct field_value text_value(struct phrase text)
{
    return (struct field_value){.kind = VALUE_TEXT, .text = text};
}

static struct field_value number_value(int64_t number)
{
    return (struct field_value){VALUE_NUMBER, number, phrase_of("%" PRId64, number)};
}

struct field_value field_value(const struct field *field, const struct message *message)
{
    uint64_t code = field_code(field, message);
    const struct choice *choice = field_choice(field, code);
    if (choice || field->word)
        return text_value(phrase_of("%s", choice ? choice->word : field->word));

    switch (field->type) {
    case FIELD_FLAG:
        return (struct field_value){VALUE_FLAG, (int64_t)code, phrase_of(code ? "yes" : "no")};
    case FIELD_SCALE:
        if (field_scale_word(field, code).text[0])
            return text_value(field_scale_word(field, code));
        return text_value(phrase_of("unassigned"));
    case FIELD_CHOICE:
        return text_value(phrase_of("unassigned"));
    case FIELD_NUMBER:
    case FIELD_COUNTRY:
        return number_value((int64_t)field_number(field, code));
    case FIELD_HEX:
        return text_value(phrase_of("%0*" PRIX64, (field->last - field->first) / 4 + 1, code));
    case FIELD_TEXT:
        return text_value(unpadded_text(field, code));
    case FIELD_MMSI:
        return text_value(full_mmsi(field, message));
    default:
        return (struct field_value){.kind = VALUE_NONE};
    }
}

static struct phrase sync_meaning(const struct field *field, const struct message *message)
{
    if (field->last < MESSAGE_SYNC_BITS)
        return phrase_of(field_code(field, message) == field_all_ones(field) ? "correct" : "wrong");
    if (!message->mode_known)
        return phrase_of("neither normal nor self-test");
    return phrase_of(message->self_test ? "self-test" : "normal");
}

static struct phrase parity_meaning(const struct field *field, const struct message *message)
{
    for (int i = 0; i < message->finding_count; i++) {
        const struct finding *finding = &message->findings[i];
        if (finding->last_bit == field->last && finding->code == rule_code(RULE_BCH_MISMATCH))
            return phrase_of("matches only after correction");
        if (finding->last_bit == field->last && finding->code == rule_code(RULE_BCH_UNCORRECTABLE))
            return phrase_of("does not match");
    }
    return phrase_of("matches");
}

static struct phrase number_meaning(const struct field *field, uint64_t code)
{
    struct phrase meaning = field->type == FIELD_SCALE
                                ? scale_range(field, code, ' ')
                                : phrase_of("%.0f", field_number(field, code));
    if (field->type == FIELD_SCALE && (!meaning.text[0] || code == field_all_ones(field)))
        return phrase_of(meaning.text[0] ? "not available" : "unassigned");
    if (field->unit)
        phrase_add(&meaning, " %s", field->unit);
    for (const struct remark *remark = field->remarks; remark && remark->text; remark++)
        if (code >= remark->from && code <= remark->to)
            phrase_add(&meaning, " (%s)", remark->text);
    return meaning;
}

struct phrase field_meaning(const struct field *field, const struct message *message)
{
    uint64_t code = field_code(field, message);
    const struct choice *choice = field_choice(field, code);
    if (field_trust(field, message) == BIT_ABSENT)
        return phrase_of("cut off");
    if (choice)
        return phrase_of("%s", choice->meaning);
    if (field_is_position(field))
        return coordinates_meaning(field, message);

    switch (field->type) {
    case FIELD_CODE:
        return phrase_of("%s", field->meaning);
    case FIELD_FIXED:
        if (code != field_pattern(field))
            return phrase_of("wrong");
        return phrase_of("%s", field->meaning ? field->meaning : "correct");
    case FIELD_SYNC:
        return sync_meaning(field, message);
    case FIELD_PARITY:
        return parity_meaning(field, message);
    case FIELD_NUMBER:
    case FIELD_SCALE:
        return number_meaning(field, code);
    case FIELD_COUNTRY: {
        const char *name = country_name((int)code);
        return phrase_of("%d, %s", (int)code, name ? name : "not allocated");
    }
    case FIELD_HEX:
        return phrase_of("%s hex", field_value(field, message).text.text);
    case FIELD_MMSI:
        return phrase_of("MMSI %s", full_mmsi(field, message).text);
    default:
        return field_value(field, message).text;
    }
}
