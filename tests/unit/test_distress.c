/* Which records raise a live-distress alert. */
#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <string.h>

#include "rxd/base/utc.h"
#include "rxd/output/distress.h"
#include "tests/unit/support/logs.h"

#include <cmocka.h>

static bool alerts(struct distress_watch *watch, struct record record, int time_s)
{
    struct incident alert;
    record.id = 7;
    if (!distress_hear(watch, &record, time_s * US_PER_SECOND, &alert))
        return false;
    assert_true(alert.kind == INCIDENT_ALERT && alert.burst_id == 7);
    assert_non_null(strstr(alert.text, "Live distress message from beacon "));
    return true;
}

static void a_strong_clean_message_alerts_at_once_and_once(void **state)
{
    (void)state;
    struct distress_watch watch = {0};
    assert_true(alerts(&watch, make_record(HEX_DISTRESS, 0), 0));
    assert_true(alerts(&watch, make_record(HEX_GEN2, 0), 1));
    for (int time_s = 50; time_s <= 3000; time_s += 50)
        assert_false(alerts(&watch, make_record(HEX_DISTRESS, 0), time_s));
    assert_true(alerts(&watch, make_record(HEX_DISTRESS, 0), 3001 + DISTRESS_SILENCE_S));
}

static void a_doubtful_message_alerts_on_its_second_hearing(void **state)
{
    (void)state;
    struct record clean = make_record(HEX_DISTRESS, 0);
    struct record doubtful[] = {clean, clean, clean, clean};
    doubtful[0].cn0_dbhz = DISTRESS_STRONG_DBHZ - 1;
    doubtful[1].cn0_dbhz = NAN;
    doubtful[2].corrected_bits = 1;
    doubtful[3].combined_bursts = 2;
    for (size_t i = 0; i < sizeof doubtful / sizeof *doubtful; i++) {
        struct distress_watch watch = {0};
        assert_false(alerts(&watch, doubtful[i], 0));
        assert_false(alerts(&watch, doubtful[i], 5000));
        assert_true(alerts(&watch, doubtful[i], 5050));
        assert_false(alerts(&watch, doubtful[i], 5100));
    }
}

static void what_is_no_distress_never_alerts(void **state)
{
    (void)state;
    static const char *const messages[] = {HEX_TEST_BEACON, HEX_SELF_TEST, HEX_CANCELLATION, NULL};
    struct distress_watch watch = {0};
    for (int i = 0; i < 8; i++)
        assert_false(alerts(&watch, make_record(messages[i / 2], 0), i));
}

static void distress_after_a_cancellation_is_new(void **state)
{
    (void)state;
    struct distress_watch watch = {0};
    assert_true(alerts(&watch, make_record(HEX_DISTRESS, 0), 0));
    assert_false(alerts(&watch, make_record(HEX_CANCELLATION, 0), 10));
    assert_true(alerts(&watch, make_record(HEX_DISTRESS, 0), 20));
}

static void simulated_and_replayed_records_count_only_when_asked(void **state)
{
    (void)state;
    struct record simulated = {.simulated = true};
    struct record replayed = {.replayed = true};
    assert_true(alert_config_admits(&(struct alert_config){0}, &(struct record){0}));
    assert_true(alert_config_admits(&(struct alert_config){.simulated = true}, &simulated));
    assert_false(alert_config_admits(&(struct alert_config){.simulated = true}, &replayed));
    assert_true(alert_config_admits(&(struct alert_config){.replayed = true}, &replayed));
    assert_false(alert_config_admits(&(struct alert_config){.replayed = true}, &simulated));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_strong_clean_message_alerts_at_once_and_once),
        cmocka_unit_test(a_doubtful_message_alerts_on_its_second_hearing),
        cmocka_unit_test(what_is_no_distress_never_alerts),
        cmocka_unit_test(distress_after_a_cancellation_is_new),
        cmocka_unit_test(simulated_and_replayed_records_count_only_when_asked),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
