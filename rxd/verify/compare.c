/* Compares messages field by field, by the decoder's table. */
#include "rxd/verify/compare.h"

#include <math.h>
#include <string.h>

#include "decoder/bits.h"
#include "decoder/encode.h"
#include "decoder/field.h"
#include "decoder/identity.h"
#include "rxd/base/text.h"

/* Only a step finer than this has an older rule: the tie at 2", and a coarse position kept. */
#define FINE_STEP_DEG (5 / 3600.0)
#define TIE_MARGIN    1e-6

static bool bits_differ(const struct field *field, const struct message *expected,
                        const struct message *heard)
{
    for (int i = field->first - 1; i < field->last; i++)
        if (expected->trust[i] != BIT_ABSENT && heard->trust[i] == BIT_TRUSTED &&
            expected->bits[i] != heard->bits[i])
            return true;
    return false;
}

/* What `message` has where another has `field`: the meaning if the layouts agree, else the bits. */
static struct phrase content_at(const struct field *field, const struct message *message)
{
    for (int i = 0; i < message->field_count; i++) {
        const struct field *own = message->fields[i];
        if (own->first == field->first && strcmp(own->label, field->label) == 0)
            return field_meaning(own, message);
    }
    char binary[MESSAGE_MAX_BITS + 1];
    return phrase_of("bits %s", bits_to_binary(message->bits, field->first, field->last, binary));
}

static void add(struct differences *differences, const char *label, int first_bit, int last_bit,
                const char *expected, const char *heard)
{
    if (differences->count == DIFFERENCES_MAX)
        return;
    struct difference *difference = &differences->fields[differences->count++];
    *difference = (struct difference){.label = label, .first_bit = first_bit, .last_bit = last_bit};
    text_copy(difference->expected, sizeof difference->expected, expected);
    text_copy(difference->heard, sizeof difference->heard, heard);
}

static void compare_field(const struct field *field, const struct message *expected,
                          const struct message *heard, struct differences *differences)
{
    if (field->aside || !bits_differ(field, expected, heard))
        return;
    struct phrase wanted = field_meaning(field, expected);
    struct phrase got = content_at(field, heard);
    if (field->type == FIELD_PARITY || strcmp(wanted.text, got.text) == 0) {
        bits_to_hex(expected->bits, field->first, field->last, wanted.text);
        bits_to_hex(heard->bits, field->first, field->last, got.text);
    }
    add(differences, field->label, field->first, field->last, wanted.text, got.text);
}

static bool is_compared(const struct field *field, const struct message *expected,
                        enum comparison comparison)
{
    if (comparison == COMPARE_ID)
        return identity_has_bit(expected->generation, field->first) && !field_is_position(field) &&
               !field->id_pattern;
    return comparison == COMPARE_ALL || field->type != FIELD_SYNC;
}

void compare_messages(const struct message *expected, const struct message *heard,
                      enum comparison comparison, struct differences *differences)
{
    differences->count = 0;
    if (expected->generation != heard->generation) {
        add(differences, "Generation", 1, heard->bit_count,
            phrase_of("%d", expected->generation).text, phrase_of("%d", heard->generation).text);
        return;
    }
    if (expected->id_only)
        comparison = COMPARE_ID;
    for (int i = 0; i < expected->field_count; i++) {
        const struct field *field = expected->fields[i];
        /* Parity follows from the rest, so it is news only when nothing else differs. */
        bool is_news = field->type != FIELD_PARITY || differences->count == 0;
        if (is_news && is_compared(field, expected, comparison))
            compare_field(field, expected, heard, differences);
    }
    if (comparison != COMPARE_ID && heard->cut_off && expected->bit_count > heard->bit_count)
        add(differences, "End of the message", heard->bit_count + 1, expected->bit_count, "sent",
            "cut off");
}

static void compare_position_fields(const struct message *expected, const struct message *heard,
                                    struct differences *differences)
{
    differences->count = 0;
    for (int i = 0; i < expected->field_count; i++)
        if (field_is_position(expected->fields[i]))
            compare_field(expected->fields[i], expected, heard, differences);
}

bool same_position_bits(const struct message *a, const struct message *b)
{
    struct differences differences;
    compare_position_fields(a, b, &differences);
    return differences.count == 0;
}

static bool is_nearest(double heard_deg, double true_deg, double step_deg)
{
    return fabs(remainder(heard_deg - true_deg, 360)) <= step_deg * (0.5 + TIE_MARGIN);
}

enum encoding compare_position(const struct place *place, const struct message *heard,
                               struct differences *differences)
{
    differences->count = 0;
    if (!place->is_fix)
        return heard->has_position ? ENCODING_WRONG : ENCODING_RIGHT;
    struct message ideal;
    struct refusal refusal;
    const struct message_request request = {.like = heard,
                                            .position_change = POSITION_SET,
                                            .position = place->position,
                                            .allow_errors = true};
    if (!heard->has_position || !message_encode(&request, &ideal, &refusal))
        return heard->cancellation ? ENCODING_NOT_SHOWN : ENCODING_WRONG;

    double step_deg = ideal.position_step_deg;
    bool is_as_fine = heard->position_step_deg == step_deg;
    if (!is_as_fine && heard->beacon_type == BEACON_ELT_DT)
        return ENCODING_NOT_SHOWN; /* a rotating field has taken the offsets' place */
    compare_position_fields(&ideal, heard, differences);
    if (is_as_fine && differences->count == 0)
        return ENCODING_RIGHT;
    if (!is_as_fine || step_deg > FINE_STEP_DEG ||
        !is_nearest(heard->position.latitude_deg, place->position.latitude_deg, step_deg) ||
        !is_nearest(heard->position.longitude_deg, place->position.longitude_deg, step_deg))
        return ENCODING_WRONG;
    differences->count = 0;
    return ENCODING_OLDER_RULE;
}

struct phrase place_text(bool is_fix, struct position position)
{
    char text[POSITION_TEXT_SIZE];
    return phrase_of("%s", is_fix ? position_format(position, text) : "none");
}

struct phrase difference_text(const struct difference *difference)
{
    struct phrase text = difference->first_bit == difference->last_bit
                             ? phrase_of("Bit %d", difference->first_bit)
                             : phrase_of("Bits %d-%d", difference->first_bit, difference->last_bit);
    phrase_add(&text, ", %s: expected %s; heard %s", difference->label, difference->expected,
               difference->heard);
    return text;
}
