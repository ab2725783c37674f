/* The navigation script, and the roundings that it accepts. */
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <string.h>

#include "decoder/bch.h"
#include "decoder/bits.h"
#include "decoder/encode.h"
#include "rxd/verify/script.h"

#include <cmocka.h>

#define STANDARD "standard_location_test"

static struct place place_at(const char *text)
{
    struct place place = {.given = true, .is_fix = text != NULL};
    struct refusal refusal;
    assert_true(!text || position_parse(text, &place.position, &refusal));
    return place;
}

static struct message message_at(const char *protocol, const char *position)
{
    struct message message;
    struct refusal refusal;
    const struct field_setting settings[] = {{"country", "201"}, {"position", position}};
    const struct message_request request = {
        .protocol = protocol, .settings = settings, .setting_count = position ? 2 : 1};
    assert_true(message_encode(&request, &message, &refusal));
    return message;
}

/* A standard location message with these bits 65-85 and 113-132. */
static struct message standard_bits(uint64_t coarse, uint64_t offsets)
{
    struct message message = message_at(STANDARD, "0,0");
    uint8_t bits[MESSAGE_MAX_BITS];
    memcpy(bits, message.bits, sizeof bits);
    bits_put(bits, 65, 85, coarse);
    bits_put(bits, 113, 132, offsets);
    bch_encode(&bch_gen1_first, bits + bch_gen1_first.first_bit - 1);
    bch_encode(&bch_gen1_second, bits + bch_gen1_second.first_bit - 1);
    assert_true(message_from_bits(&message, bits, MESSAGE_LONG_BITS));
    return message;
}

static enum encoding encoding_of(struct message message, const char *truth)
{
    struct place place = place_at(truth);
    struct differences differences;
    enum encoding encoding = compare_position(&place, &message, &differences);
    assert_true(encoding == ENCODING_WRONG || differences.count == 0);
    return encoding;
}

static void approved_beacons_bits_are_right(void **state)
{
    (void)state;
    assert_int_equal(encoding_of(standard_bits(0x100400, 0x8420E), "0 0 59 S 0 0 57 W"),
                     ENCODING_RIGHT);
    assert_int_equal(encoding_of(standard_bits(0x0B46D0, 0x03801), "89 59 04 N 179 59 54 W"),
                     ENCODING_RIGHT);
    assert_int_equal(encoding_of(standard_bits(0x14962A, 0x80200), "36 30 0 S 138 29 59 W"),
                     ENCODING_RIGHT);
}

static void older_roundings_are_accepted(void **state)
{
    (void)state;
    const char *tie = "0 11 10 N 179 47 07 E";
    assert_int_equal(encoding_of(message_at(STANDARD, "0 11 08 N 179 47 08 E"), tie),
                     ENCODING_OLDER_RULE);
    /* Zero offsets with a minus sign. */
    assert_int_equal(encoding_of(standard_bits(0x14962A, 0), "36 30 0 S 138 29 59 W"),
                     ENCODING_OLDER_RULE);
    /* The coarse position 0°, 0° is kept, with offsets of 20' each. */
    assert_int_equal(encoding_of(standard_bits(0, 0x340 << 10 | 0x340), "0 20 N 0 20 E"),
                     ENCODING_OLDER_RULE);
}

static void any_other_position_is_wrong(void **state)
{
    (void)state;
    const char *truth = "0 11 11 N 179 47 07 E";
    assert_int_equal(encoding_of(message_at(STANDARD, "0 11 08 N 179 47 08 E"), truth),
                     ENCODING_WRONG);
    assert_int_equal(encoding_of(message_at(STANDARD, "0 11 12 N 179 47 08 W"), truth),
                     ENCODING_WRONG);
    assert_int_equal(encoding_of(message_at(STANDARD, NULL), truth), ENCODING_WRONG);
    assert_int_equal(encoding_of(message_at(STANDARD, truth), NULL), ENCODING_WRONG);
    assert_int_equal(encoding_of(standard_bits(0, 0x83E0F), "0,0"), ENCODING_WRONG); /* coarse */

    /* A user-location tie has only one rounding, and zero still has a hemisphere. */
    const char *user = "test_user_location";
    assert_int_equal(encoding_of(message_at(user, "36 28 S 138 28 W"), "36 30 0 S 138 29 59 W"),
                     ENCODING_WRONG);
    assert_int_equal(encoding_of(message_at(user, "0 0 59 N 0 0 57 E"), "0 0 59 S 0 0 57 W"),
                     ENCODING_WRONG);
}

static struct plan plan;
static struct outcome outcome;
static struct script script;

/* Leaves the script at the start of its second step, at 10 s. */
static int start_second_step(void **state)
{
    (void)state;
    plan = (struct plan){.step_count = 3,
                         .steps = {{"1", place_at(NULL), 60, "*"},
                                   {"2", place_at("10,20"), 52.5, "*"},
                                   {"3", place_at("30,40"), 60, "*"}}};
    memset(&outcome, 0, sizeof outcome);
    script_start(&script, &plan, &outcome);
    struct message none = message_at(STANDARD, NULL);
    script_hear(&script, &none, 8, 10);
    return 0;
}

static void hear(const char *position, double burst_s)
{
    struct message message = message_at(STANDARD, position);
    script_hear(&script, &message, burst_s, burst_s + 2);
}

static void assert_check(int index, const char *key, enum check_status status)
{
    assert_string_equal(outcome.checks[index].key, key);
    assert_int_equal(check_status(&outcome, &outcome.checks[index]), status);
}

static void the_old_position_may_go_on_for_a_while(void **state)
{
    (void)state;
    hear("50,60", 9); /* begun before the step */
    hear(NULL, 11);
    hear("10,20", 61);
    assert_check(2, "step_2_position", CHECK_PASSED);
    assert_check(3, "step_2_response_s", CHECK_PASSED);
    assert_true(outcome.checks[3].result.last == 51);
}

static void a_late_position_fails_its_time(void **state)
{
    (void)state;
    hear("10,20", 63.5);
    assert_check(2, "step_2_position", CHECK_PASSED);
    assert_check(3, "step_2_response_s", CHECK_FAILED);
}

static void a_position_that_never_changes_fails_and_the_script_goes_on(void **state)
{
    (void)state;
    hear(NULL, 55);
    script_wait(&script, 63);
    assert_string_equal(script_step(&script)->name, "2");
    script_wait(&script, 70);
    assert_check(2, "step_2_position", CHECK_FAILED);
    assert_string_equal(script_step(&script)->name, "3");
}

static void silence_fails_every_step_that_is_left(void **state)
{
    (void)state;
    script_wait(&script, 70);
    assert_null(script_step(&script));
    assert_check(2, "step_2_position", CHECK_FAILED);
    assert_check(3, "step_3_position", CHECK_FAILED);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(approved_beacons_bits_are_right),
        cmocka_unit_test(older_roundings_are_accepted),
        cmocka_unit_test(any_other_position_is_wrong),
        cmocka_unit_test_setup(the_old_position_may_go_on_for_a_while, start_second_step),
        cmocka_unit_test_setup(a_late_position_fails_its_time, start_second_step),
        cmocka_unit_test_setup(a_position_that_never_changes_fails_and_the_script_goes_on,
                               start_second_step),
        cmocka_unit_test_setup(silence_fails_every_step_that_is_left, start_second_step),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
