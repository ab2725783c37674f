/* What must hold for every protocol, tried on seeded random messages. */
#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdlib.h>
#include <string.h>

#include "decoder/bch.h"
#include "decoder/bits.h"
#include "decoder/encode.h"
#include "decoder/protocol.h"
#include "decoder/rules.h"

#include <cmocka.h>

static unsigned short seed[3] = {4, 0, 6};

static int below(int end)
{
    return (int)(nrand48(seed) % end);
}

/* A request with random values for one random form of a protocol. */
struct draw {
    struct message_request request;
    struct field_setting settings[MESSAGE_MAX_FIELDS];
    struct phrase values[MESSAGE_MAX_FIELDS];
    bool has_position_fields;
};

static bool is_spare(const struct field *form)
{
    for (; form->type != FIELD_END; form++)
        if (form->spare)
            return true;
    return false;
}

static const struct field *random_form(const struct field *one_of, const void *context)
{
    (void)context;
    int count = 1;
    while (one_of->forms[count])
        count++;
    assert_in_range(count, 1, LAYOUT_MAX_FORMS);
    const struct field *form = one_of->forms[below(count)];
    return is_spare(form) ? one_of->forms[0] : form;
}

static struct phrase random_text(const struct spelling *spelling)
{
    const char *alphabet = spelling->alphabet ? spelling->alphabet : "ABCDEFGHIJKLMNOPQRSTUVWXYZ-/";
    int length = spelling->justification ? 1 + below(spelling->length) : spelling->length;
    struct phrase text = {""};
    for (int i = 0; i < length; i++)
        if (i < spelling->length - spelling->final_bcd_digits)
            text.text[i] = alphabet[below((int)strlen(alphabet))];
        else
            text.text[i] = (char)('0' + below(10));
    return text;
}

static struct phrase random_value(const struct field *field)
{
    int count = 0;
    switch (field->type) {
    case FIELD_FLAG:
        return phrase_of(below(2) ? "yes" : "no");
    case FIELD_CHOICE:
        for (count = 1; field->choices[count].word;)
            count++;
        return phrase_of("%s", field->choices[below(count)].word);
    case FIELD_NUMBER:
        count = (int)((field->max - field->min) / fmax(field->step, 1)) + 1;
        return phrase_of("%.0f", field->min + fmax(field->step, 1) * below(count));
    case FIELD_SCALE:
        for (count = 1; field->limits[count] != 0;)
            count++;
        return field_scale_word(field, (uint64_t)below(count));
    case FIELD_HEX:
        return phrase_of("%0*llX", (field->last - field->first) / 4 + 1,
                         (unsigned long long)((uint64_t)jrand48(seed) & field_all_ones(field)));
    case FIELD_TEXT:
        return random_text(field->spelling);
    case FIELD_COUNTRY:
        return phrase_of("366");
    case FIELD_MMSI:
        return phrase_of("366%06d", below(1000000));
    default:
        return phrase_of("%s", field->word);
    }
}

static void draw_request(const struct protocol *protocol, struct draw *draw)
{
    struct rows rows;
    layout_rows(protocol->layout, random_form, NULL, &rows);
    draw->has_position_fields = false;
    draw->request = (struct message_request){
        .protocol = protocol->name,
        .settings = draw->settings,
        .self_test = below(2),
        .allow_errors = true,
    };
    for (int i = 0; i < rows.count; i++) {
        const struct field *field = rows.row[i];
        draw->has_position_fields |= field_is_position(field);
        if (!field->name || !field->first || field->aside)
            continue;
        int n = draw->request.setting_count++;
        draw->values[n] = random_value(field);
        draw->settings[n] = (struct field_setting){field->name, draw->values[n].text};
    }
}

static void encode(const struct message_request *request, struct message *message)
{
    struct refusal refusal;
    if (!message_encode(request, message, &refusal))
        fail_msg("%s", refusal.text);
}

static void for_each_protocol(int trials, void (*test)(struct draw *draw))
{
    static struct draw draw;
    for (int i = 0; protocol_at(i); i++) {
        for (int trial = 0; trial < trials && !protocol_at(i)->unassigned; trial++) {
            draw_request(protocol_at(i), &draw);
            test(&draw);
        }
    }
}

static struct phrase value_named(const struct message *message, const char *name)
{
    for (int i = 0; i < message->field_count; i++) {
        const char *own = message->fields[i]->name ? message->fields[i]->name : "";
        /* The RLS numbers for national use lie within the range of the TACs. */
        if (!strcmp(own, name) || (!strcmp(own, "national_number") && !strcmp(name, "tac")))
            return field_value(message->fields[i], message).text;
    }
    return phrase_of("absent");
}

static void check_round_trip(struct draw *draw)
{
    struct message sent;
    struct message read;
    struct refusal refusal;
    char hex[MESSAGE_HEX_SIZE];
    encode(&draw->request, &sent);
    message_hex(&sent, hex);
    assert_true(message_from_hex(&read, hex, strlen(hex), &refusal));

    assert_string_equal(read.protocol->name, draw->request.protocol);
    assert_int_equal(read.self_test, draw->request.self_test);
    assert_int_equal(read.corrected_bits, 0);
    for (int i = 0; i < draw->request.setting_count; i++)
        assert_string_equal(value_named(&read, draw->settings[i].name).text, draw->values[i].text);

    encode(&(struct message_request){.like = &read, .self_test = read.self_test}, &read);
    assert_memory_equal(read.bits, sent.bits, sizeof sent.bits);
}

static void decoding_undoes_encoding(void **state)
{
    (void)state;
    for_each_protocol(60, check_round_trip);
}

static void spoil(const struct bch_code *code, const uint8_t *sent, uint8_t *bits)
{
    for (int count = 0; count < code->corrects;) {
        int place = code->first_bit - 1 + below(code->length);
        count += bits[place] == sent[place];
        bits[place] = !sent[place];
    }
}

static void check_correction(struct draw *draw)
{
    struct message sent;
    struct message read;
    uint8_t bits[MESSAGE_MAX_BITS];
    encode(&draw->request, &sent);
    memcpy(bits, sent.bits, sizeof bits);
    spoil(sent.generation == 1 ? &bch_gen1_first : &bch_gen2, sent.bits, bits);
    if (sent.long_format && message_defines_second_bch(sent.bits))
        spoil(&bch_gen1_second, sent.bits, bits);

    assert_true(message_from_bits(&read, bits, sent.bit_count));
    assert_memory_equal(read.bits, sent.bits, (size_t)sent.bit_count);
    assert_string_equal(read.hex_id, sent.hex_id);
    assert_string_equal(read.findings[0].code, "bch_mismatch");
}

static void the_most_errors_allowed_are_corrected_and_reported(void **state)
{
    (void)state;
    for_each_protocol(40, check_correction);
}

/* Anywhere, but often at or beside the equator, a pole, Greenwich or the date line. */
static double random_angle(double limit_deg)
{
    double near = below(2) ? 0 : pow(10, -6 * erand48(seed));
    double choices[] = {near, limit_deg - near, limit_deg * erand48(seed)};
    return choices[below(3)] * (below(2) ? 1 : -1);
}

static void check_position(struct draw *draw)
{
    struct message without;
    struct message with;
    if (!draw->has_position_fields)
        return;
    encode(&draw->request, &without);
    struct position position = {random_angle(90), random_angle(180)};
    draw->request.position_change = POSITION_SET;
    draw->request.position = position;
    encode(&draw->request, &with);

    assert_false(without.has_position);
    assert_true(with.has_position);
    double half_step = with.position_step_deg / 2 + 1e-12;
    assert_true(fabs(with.position.latitude_deg - position.latitude_deg) <= half_step);
    assert_true(fabs(with.position.longitude_deg - position.longitude_deg) <= half_step);
    assert_string_equal(with.hex_id, without.hex_id);
    for (int i = 0; i < with.finding_count; i++) {
        assert_string_not_equal(with.findings[i].code, rule_code(RULE_COARSE_NOT_NEAREST));
        assert_string_not_equal(with.findings[i].code, rule_code(RULE_MINUS_ZERO_OFFSET));
    }
}

static void a_position_comes_back_within_half_a_step(void **state)
{
    (void)state;
    for_each_protocol(100, check_position);
}

static void check_each_bit_has_one_field(const struct message *message)
{
    int next = 1;
    for (int i = 0; i < message->field_count; i++) {
        const struct field *field = message->fields[i];
        assert_int_not_equal(field_meaning(field, message).text[0] || field->spelling, 0);
        if (field->aside)
            continue;
        assert_int_equal(field->first, next);
        next = field_last_present(field, message) + 1;
    }
    assert_int_equal(next, message->bit_count + 1);
}

static void any_bits_decode_into_a_whole_table(void **state)
{
    (void)state;
    static const int lengths[] = {MESSAGE_SHORT_BITS, MESSAGE_LONG_BITS, MESSAGE_GEN2_BITS};
    for (int trial = 0; trial < 9000; trial++) {
        uint8_t bits[MESSAGE_MAX_BITS];
        struct message message;
        int length = lengths[trial % 3];
        for (int i = 0; i < MESSAGE_MAX_BITS; i++)
            bits[i] = (uint8_t)below(2);
        if (trial % 4 && length == MESSAGE_GEN2_BITS) {
            bch_encode(&bch_gen2, bits);
        } else if (trial % 4) {
            bch_encode(&bch_gen1_first, bits + bch_gen1_first.first_bit - 1);
            bch_encode(&bch_gen1_second, bits + bch_gen1_second.first_bit - 1);
        }

        assert_true(message_from_bits(&message, bits, length));
        assert_in_range(message.finding_count, 0, MESSAGE_MAX_FINDINGS - 1);
        check_each_bit_has_one_field(&message);
        assert_true(fabs(message.position.latitude_deg) <= 90);
        assert_true(fabs(message.position.longitude_deg) <= 180);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(decoding_undoes_encoding),
        cmocka_unit_test(the_most_errors_allowed_are_corrected_and_reported),
        cmocka_unit_test(a_position_comes_back_within_half_a_step),
        cmocka_unit_test(any_bits_decode_into_a_whole_table),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
