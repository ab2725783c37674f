/* The verdict rules, and limits that follow the beacon. */
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <string.h>

#include "decoder/message.h"
#include "rxd/judge/channel.h"
#include "rxd/judge/judge.h"

#include <cmocka.h>

#define NORMAL    "FFFE2F8C9EF9C0637FDFF83D15B783E0F66C"
#define SELF_TEST "FFFED08C9EF9C0637FDFF83D15B783E0F66C"
#define RLS       "FFFE2F8C9DFFD08FCCD012092FF84FBEA8E5"
#define ELT_DT    "FFFE2F8C990000001FEFFE6E1B0F61F0FF01"
#define SHORT     "FFFE2F4C9E000000000004355EC0"

static const struct judge_config standard;

static struct record received(const char *hex)
{
    struct message message;
    struct refusal refusal;
    assert_true(message_from_hex(&message, hex, strlen(hex), &refusal));
    struct record record;
    record_init(&record);
    record.status = RECORD_DECODED;
    record.bit_count = record.raw_bit_count = message.bit_count;
    memcpy(record.bits, message.bits, sizeof record.bits);
    memcpy(record.raw_bits, message.bits, sizeof record.raw_bits);
    memset(record.raw_bit_is_sure, 1, sizeof record.raw_bit_is_sure);
    return record;
}

static enum verdict verdict_on(const struct judge_config *config, struct record record,
                               enum quantity quantity, double value)
{
    record.measurements[quantity].value = value;
    record.measurements[quantity].uncertainty = 0.001;
    judge_burst(config, &record);
    return record.measurements[quantity].verdict;
}

static void the_first_rule_that_fits_decides(void **state)
{
    (void)state;
    static const struct {
        double value;
        double uncertainty;
        enum quantity quantity;
        enum verdict verdict;
    } cases[] = {
        {250, 1, QUANTITY_RISE_TIME_US, VERDICT_PASS},
        {251, 1, QUANTITY_RISE_TIME_US, VERDICT_MARGINAL},
        {251.1, 1, QUANTITY_RISE_TIME_US, VERDICT_FAIL},
        {48, 1, QUANTITY_RISE_TIME_US, VERDICT_FAIL},
        {150, 100, QUANTITY_RISE_TIME_US, VERDICT_PASS},
        {150, 101, QUANTITY_RISE_TIME_US, VERDICT_NOT_JUDGED},
        {452, 101, QUANTITY_RISE_TIME_US, VERDICT_NOT_JUDGED},
        {453, 101, QUANTITY_RISE_TIME_US, VERDICT_FAIL},
        {999, NAN, QUANTITY_RISE_TIME_US, VERDICT_NOT_JUDGED},
        {1, 2.5, QUANTITY_POWER_RISE_MS, VERDICT_PASS},
        {1, 2.6, QUANTITY_POWER_RISE_MS, VERDICT_NOT_JUDGED},
        {-2, 3, QUANTITY_MASK_MARGIN_DB, VERDICT_MARGINAL},
        {9, 3.1, QUANTITY_MASK_MARGIN_DB, VERDICT_NOT_JUDGED},
        {-7, 3.1, QUANTITY_MASK_MARGIN_DB, VERDICT_FAIL},
        {-12, 0.1, QUANTITY_POWER_DBFS, VERDICT_NOT_JUDGED},
    };
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        const struct quantity_info *quantity = &quantities[cases[i].quantity];
        assert_int_equal(
            judge_value(quantity, cases[i].value, cases[i].uncertainty, quantity->limit),
            cases[i].verdict);
    }
}

static void limits_follow_the_beacon(void **state)
{
    (void)state;
    static const struct {
        const char *hex;
        double value;
        enum quantity quantity;
        enum verdict verdict;
    } cases[] = {
        {NORMAL, 401, QUANTITY_BIT_RATE_BPS, VERDICT_PASS},
        {RLS, 401, QUANTITY_BIT_RATE_BPS, VERDICT_FAIL},
        {ELT_DT, 401, QUANTITY_BIT_RATE_BPS, VERDICT_FAIL},
        {RLS, 200, QUANTITY_FALL_TIME_US, VERDICT_PASS},
        {ELT_DT, 200, QUANTITY_FALL_TIME_US, VERDICT_FAIL},
        {ELT_DT, 35.5, QUANTITY_POWER_DBM, VERDICT_FAIL},
        {ELT_DT, 3, QUANTITY_POWER_RISE_MS, VERDICT_FAIL},
        {NORMAL, 440, QUANTITY_DURATION_MS, VERDICT_FAIL},
        {SELF_TEST, 440, QUANTITY_DURATION_MS, VERDICT_PASS},
        {SELF_TEST, 520, QUANTITY_DURATION_MS, VERDICT_PASS},
        {SHORT, 440, QUANTITY_DURATION_MS, VERDICT_PASS},
        {SHORT, 520, QUANTITY_DURATION_MS, VERDICT_FAIL},
        {NORMAL, 406.0409e6, QUANTITY_FREQUENCY_HZ, VERDICT_PASS},
        {NORMAL, 406.0232e6, QUANTITY_FREQUENCY_HZ, VERDICT_PASS},
        {NORMAL, 406.043e6, QUANTITY_FREQUENCY_HZ, VERDICT_FAIL},
        {NORMAL, -30, QUANTITY_POWER_BEFORE_DBC, VERDICT_NOT_JUDGED},
    };
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++)
        assert_int_equal(
            verdict_on(&standard, received(cases[i].hex), cases[i].quantity, cases[i].value),
            cases[i].verdict);

    struct record calibrated = received(NORMAL);
    calibrated.measurements[QUANTITY_POWER_DBM].value = 37;
    assert_int_equal(verdict_on(&standard, calibrated, QUANTITY_POWER_BEFORE_DBC, -46),
                     VERDICT_FAIL);
    assert_int_equal(verdict_on(&standard, calibrated, QUANTITY_POWER_BEFORE_DBC, -48),
                     VERDICT_PASS);
}

static void settings_tighten_but_never_widen(void **state)
{
    (void)state;
    struct judge_config config = {0};
    struct error error;
    assert_true(channel_parse("f", &config.channel_hz, &error));
    assert_int_equal(verdict_on(&config, received(NORMAL), QUANTITY_FREQUENCY_HZ, 406.040e6),
                     VERDICT_FAIL);
    assert_int_equal(verdict_on(&config, received(NORMAL), QUANTITY_FREQUENCY_HZ, 406.037e6),
                     VERDICT_PASS);
    assert_false(judge_tighten(&config, "rise_time_us", (struct limit){NAN, 300}, &error));
    assert_true(judge_tighten(&config, "rise_time_us", (struct limit){NAN, 200}, &error));
    assert_int_equal(verdict_on(&config, received(NORMAL), QUANTITY_RISE_TIME_US, 210),
                     VERDICT_FAIL);
    assert_int_equal(verdict_on(&config, received(NORMAL), QUANTITY_RISE_TIME_US, 40),
                     VERDICT_FAIL);
    assert_int_equal(verdict_on(&config, received(ELT_DT), QUANTITY_RISE_TIME_US, 190),
                     VERDICT_FAIL);
}

static void a_wrong_bit_fails_the_burst_only_if_it_was_sure(void **state)
{
    (void)state;
    struct record record = received(NORMAL);
    record.raw_bits[50] ^= 1;
    record.corrected_bits = 1;
    judge_burst(&standard, &record);
    assert_int_equal(record.faults, FAULT_MESSAGE);
    assert_int_equal(record.verdict, VERDICT_FAIL);
    record.raw_bit_is_sure[50] = 0;
    judge_burst(&standard, &record);
    assert_int_equal(record.verdict, VERDICT_NOT_JUDGED);
}

static enum verdict verdict_of(const struct judge_config *config, struct record record)
{
    judge_burst(config, &record);
    return record.verdict;
}

static void an_undecoded_burst_fails_only_if_it_was_clear(void **state)
{
    (void)state;
    struct record record = received(NORMAL);
    record.status = RECORD_UNDECODED;
    record.bit_count = 0;
    record.raw_bits[18] ^= 1;
    record.measurements[QUANTITY_RISE_TIME_US] =
        (struct measurement){.value = 400, .uncertainty = 1};
    assert_int_equal(verdict_of(&standard, record), VERDICT_FAIL);
    record.caveats = CAVEAT_NEIGHBOUR;
    assert_int_equal(verdict_of(&standard, record), VERDICT_NOT_JUDGED);

    record.caveats = 0;
    record.raw_bit_count = 0;
    record.cn0_dbhz = 28;
    assert_int_equal(verdict_of(&standard, record), VERDICT_NOT_JUDGED);
    record.cn0_dbhz = 60;
    assert_int_equal(verdict_of(&standard, record), VERDICT_FAIL);
}

static void inverted_sense_fails_only_where_the_receivers_is_known(void **state)
{
    (void)state;
    struct record record = received(NORMAL);
    record.inverted = true;
    assert_int_equal(verdict_of(&standard, record), VERDICT_FAIL);
    assert_int_equal(
        verdict_of(&(struct judge_config){.inverted_sense = INVERTED_SENSE_IGNORE}, record),
        VERDICT_NOT_JUDGED);
    record.replayed = true;
    assert_int_equal(
        verdict_of(&(struct judge_config){.inverted_sense = INVERTED_SENSE_FAIL}, record),
        VERDICT_FAIL);
    judge_burst(&standard, &record);
    assert_int_equal(record.verdict, VERDICT_NOT_JUDGED);
    assert_int_equal(record.caveats, CAVEAT_SENSE_UNKNOWN);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_first_rule_that_fits_decides),
        cmocka_unit_test(limits_follow_the_beacon),
        cmocka_unit_test(settings_tighten_but_never_widen),
        cmocka_unit_test(a_wrong_bit_fails_the_burst_only_if_it_was_sure),
        cmocka_unit_test(an_undecoded_burst_fails_only_if_it_was_clear),
        cmocka_unit_test(inverted_sense_fails_only_where_the_receivers_is_known),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
