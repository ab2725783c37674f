/* Whose fault a wrong bit is, the beacon's or the channel's; and what could start a rescue. */
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <string.h>

#include "decoder/bits.h"
#include "decoder/encode.h"

#include <cmocka.h>

#define TEST_CODED  "FFFE2F8C9EF9C06333403176DCF79B469B07"
#define SELF_TEST   "FFFED08C96F9C0637FDFF992EF3783E0F66C"
#define DISTRESS    "FFFE2F8C96F9C063334030D926779B469B07"
#define FLOAT_FREE  "FFFE2F56E6804002202009655250"
#define SECOND_GEN  "0039823D32618658622811F0000000000003FFF004030680258492A4FC57A49"
#define CANCELLING  "FFFE2F8E8910781DFF5FD616AA8F1E0F01EE"
#define ELT_DT_TEST "FFFED08E893FFFFFE8E954BF2380D877EA01"

/* A burst as a pipeline hands it on. */
struct burst {
    struct message sent;
    uint8_t raw[MESSAGE_MAX_BITS];
    uint8_t sure[MESSAGE_MAX_BITS];
    struct reception reception;
    struct message read;
};

static struct message typed(const char *hex)
{
    struct message message;
    struct refusal refusal;
    assert_true(message_from_hex(&message, hex, strlen(hex), &refusal));
    return message;
}

static void hear(struct burst *burst, struct message sent, bool strong)
{
    burst->sent = sent;
    memcpy(burst->raw, sent.bits, sizeof burst->raw);
    memset(burst->sure, strong, sizeof burst->sure);
    burst->reception = (struct reception){
        .generation = sent.generation,
        .bits = burst->sent.bits,
        .bit_count = sent.bit_count,
        .raw_bits = burst->raw,
        .raw_bit_is_sure = burst->sure,
        .raw_bit_count = sent.bit_count,
    };
}

static void flip(uint8_t *bits, int first, int last)
{
    bits_put(bits, first, last, ~bits_get(bits, first, last));
}

/* Reads the burst, and expects one error whose text has `words`, or with NULL no finding. */
static void expect(struct burst *burst, const char *code, const char *words)
{
    assert_int_equal(message_from_reception(&burst->read, &burst->reception),
                     burst->reception.bit_count > 0);
    assert_int_equal(burst->read.finding_count, code != NULL);
    assert_int_equal(message_has_error(&burst->read), code != NULL);
    if (code) {
        assert_string_equal(burst->read.findings[0].code, code);
        assert_non_null(strstr(burst->read.findings[0].text, words));
    }
}

static void a_corrected_bit_is_a_fault_only_if_it_was_sure(void **state)
{
    (void)state;
    static const struct {
        const char *hex;
        int bit;
        const char *code;
        const char *words;
    } cases[] = {
        {TEST_CODED, 3, "bit_sync", "bit 3 "},       {TEST_CODED, 20, "frame_sync", "bit 20."},
        {TEST_CODED, 90, "bch_mismatch", "bit 90."}, {TEST_CODED, 140, "bch_mismatch", "bit 140."},
        {SECOND_GEN, 7, "bch_mismatch", "bit 7."},
    };
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        struct burst burst;
        hear(&burst, typed(cases[i].hex), true);
        flip(burst.raw, cases[i].bit, cases[i].bit);
        expect(&burst, cases[i].code, cases[i].words);
        burst.sure[cases[i].bit - 1] = 0;
        expect(&burst, NULL, NULL);
        assert_int_equal(burst.read.corrected_bits, 1);
    }
}

static void an_undecoded_burst_fails_only_if_it_was_strong(void **state)
{
    (void)state;
    for (int strong = 0; strong <= 1; strong++) {
        struct burst burst;
        hear(&burst, typed(TEST_CODED), strong);
        flip(burst.raw, 86, 106);
        burst.reception.bit_count = 0;
        expect(&burst, strong ? "bch_uncorrectable" : NULL, "Bits 86-106");
    }
}

static void a_partial_burst_fails_only_on_a_sure_second_field(void **state)
{
    (void)state;
    for (int strong = 0; strong <= 1; strong++) {
        struct burst burst;
        hear(&burst, typed(TEST_CODED), strong);
        flip(burst.raw, 107, 111); /* the fixed bits too, which must not be blamed */
        flip(burst.sent.bits, 107, 111);
        burst.reception.bit_count = MESSAGE_SHORT_BITS;
        burst.reception.partial = true;
        expect(&burst, strong ? "bch_uncorrectable" : NULL, "Bits 133-144");
        assert_true(burst.read.position.latitude_deg == 51.25);
        assert_true(burst.read.position_step_deg == 0.25);
    }
}

static void orbitography_has_no_second_code_to_fail(void **state)
{
    (void)state;
    const struct field_setting settings[] = {
        {"country", "227"}, {"name", "TEST"}, {"format", "long"}, {"more_data", "123456789"}};
    const struct message_request request = {
        .protocol = "orbitography", .settings = settings, .setting_count = 4};
    struct message sent;
    struct refusal refusal;
    struct burst burst;
    assert_true(message_encode(&request, &sent, &refusal));

    hear(&burst, sent, true);
    flip(burst.sent.bits, 120, 120); /* as if BCH-2 had been applied */
    expect(&burst, NULL, NULL);
    assert_memory_equal(burst.read.bits, sent.bits, MESSAGE_LONG_BITS);
    assert_false(burst.read.distress);

    burst.reception.bit_count = MESSAGE_SHORT_BITS;
    burst.reception.partial = true;
    expect(&burst, NULL, NULL);
}

static void unprotected_bits_count_only_when_sure(void **state)
{
    (void)state;
    struct burst burst;
    hear(&burst, typed(FLOAT_FREE), true);
    flip(burst.raw, 108, 108);
    flip(burst.sent.bits, 108, 108);
    expect(&burst, "float_free_manual", "Bit 108");
    burst.sure[108 - 1] = 0;
    expect(&burst, NULL, NULL);
}

static void only_a_self_test_may_be_cut_off(void **state)
{
    (void)state;
    struct burst burst;
    hear(&burst, typed(SELF_TEST), true);
    burst.reception.bit_count = burst.reception.raw_bit_count = MESSAGE_SHORT_BITS;
    expect(&burst, NULL, NULL);
    assert_true(burst.read.cut_off && burst.read.self_test);

    hear(&burst, typed(DISTRESS), true);
    burst.reception.bit_count = burst.reception.raw_bit_count = MESSAGE_SHORT_BITS;
    expect(&burst, "cut_off", "Bits 113-144");
    burst.reception.partial = true;
    expect(&burst, "cut_off", "Bits 113-144");

    burst.sure[MESSAGE_SHORT_BITS - 1] = false; /* it faded */
    expect(&burst, NULL, NULL);

    hear(&burst, typed(DISTRESS), true); /* the recording ended, so the length is not known */
    burst.reception.bit_count = MESSAGE_SHORT_BITS;
    burst.reception.partial = true;
    memset(burst.sure + MESSAGE_SHORT_BITS, false, MESSAGE_LONG_BITS - MESSAGE_SHORT_BITS);
    expect(&burst, NULL, NULL);
}

static bool could_alert_with_flips(const char *hex, int first, int last)
{
    struct message message = typed(hex);
    flip(message.bits, first, last);
    assert_true(message_from_bits(&message, message.bits, message.bit_count));
    return message_could_alert(&message);
}

static bool could_alert(const char *hex)
{
    struct message message = typed(hex);
    return message_could_alert(&message);
}

static void the_guard_takes_the_most_cautious_reading(void **state)
{
    (void)state;
    assert_false(could_alert(TEST_CODED));
    assert_false(could_alert(SELF_TEST));
    assert_false(could_alert(ELT_DT_TEST));
    assert_true(could_alert(DISTRESS));
    assert_true(could_alert(CANCELLING));
    assert_true(could_alert(SECOND_GEN));
    assert_true(could_alert(&SELF_TEST[strlen("FFFED0")]));

    assert_true(could_alert_with_flips(DISTRESS, 37, 37));   /* looks like a test until corrected */
    assert_true(could_alert_with_flips(SECOND_GEN, 43, 43)); /* the same */
    assert_true(could_alert_with_flips(TEST_CODED, 37, 37)); /* is a test only once corrected */
    assert_true(could_alert_with_flips(TEST_CODED, 86, 106));         /* beyond correction */
    assert_true(could_alert_with_flips(SELF_TEST, 20, 20));           /* not quite a self-test */
    assert_false(could_alert_with_flips(TEST_CODED, 100, 100));       /* a test either way */
    assert_true(could_alert("FFFED0FFFE2F8C96F9C063334030D926779B")); /* a second sync */
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_corrected_bit_is_a_fault_only_if_it_was_sure),
        cmocka_unit_test(an_undecoded_burst_fails_only_if_it_was_strong),
        cmocka_unit_test(a_partial_burst_fails_only_on_a_sure_second_field),
        cmocka_unit_test(orbitography_has_no_second_code_to_fail),
        cmocka_unit_test(unprotected_bits_count_only_when_sure),
        cmocka_unit_test(only_a_self_test_may_be_cut_off),
        cmocka_unit_test(the_guard_takes_the_most_cautious_reading),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
