/* Reading and writing UTC. The expected seconds come from GNU date. */
#include "rxd/base/utc.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <string.h>

#include <cmocka.h>

#define TEN_O_CLOCK_US (1767607200 * US_PER_SECOND) /* on 5 January 2026 */
#define HOUR_US        (3600 * US_PER_SECOND)

static int64_t parsed(const char *text)
{
    struct error error;
    int64_t time_us = 0;
    assert_true(utc_parse(text, &time_us, &error));
    return time_us;
}

static void assert_refused(const char *text, const char *words)
{
    struct error error;
    int64_t time_us = 0;
    assert_false(utc_parse(text, &time_us, &error));
    assert_non_null(strstr(error.text, words));
}

static void every_offset_names_the_same_moment(void **state)
{
    (void)state;
    static const char *const spellings[] = {
        "2026-01-05T10:00:00Z",      "2026-01-05t10:00:00z",      "2026-01-05 10:00:00 UTC",
        "2026-01-05T10:00Z",         "2026-01-05T15:30:00+05:30", "2026-01-04T23:00:00-11:00",
        "2026-01-05T11:00:00 01:00", "2026-01-05 11:00:00 +0100", "2026-01-05T12:00:00+02",
    };
    for (size_t i = 0; i < sizeof spellings / sizeof *spellings; i++)
        assert_int_equal(parsed(spellings[i]), TEN_O_CLOCK_US);
    assert_int_equal(parsed("2026-01-05T10:00:00.2Z"), TEN_O_CLOCK_US + 200000);
    assert_int_equal(parsed("2026-01-05T10:00:00.123456789Z"), TEN_O_CLOCK_US + 123456);
    assert_int_equal(parsed("2016-12-31T23:59:60Z"), parsed("2017-01-01"));
}

static void a_date_starts_or_ends_a_span(void **state)
{
    (void)state;
    struct error error;
    int64_t end_us = 0;
    assert_int_equal(parsed("2026-01-05"), TEN_O_CLOCK_US - 10 * HOUR_US);
    assert_true(utc_parse_end("2026-01-05", &end_us, &error));
    assert_int_equal(end_us, TEN_O_CLOCK_US + 14 * HOUR_US - 1);
    assert_true(utc_parse_end("2026-01-05T10:00:00Z", &end_us, &error));
    assert_int_equal(end_us, TEN_O_CLOCK_US);
}

static void a_negative_duration_counts_back_from_now(void **state)
{
    (void)state;
    int64_t before_us = utc_now();
    int64_t time_us = parsed("-1h");
    assert_in_range(time_us + HOUR_US, before_us, utc_now());
}

static void what_is_doubtful_is_refused(void **state)
{
    (void)state;
    assert_refused("2026-01-05T10:00:00", "no time zone");
    assert_refused("2026-02-29", "not in the calendar");
    assert_refused("2026-13-01", "not in the calendar");
    assert_refused("2026-01-05T24:00:00Z", "not in the calendar");
    static const char *const words[] = {"",
                                        "01/02/2026",
                                        "-1",
                                        "-",
                                        "-1e300d",
                                        "2026-01-05T10Z",
                                        "1h",
                                        "2026-01-05T10:00:00+25:00",
                                        "2026-01-05T10:00:00.Z"};
    for (size_t i = 0; i < sizeof words / sizeof *words; i++)
        assert_refused(words[i], "is not a time");
}

static void what_is_written_reads_back(void **state)
{
    (void)state;
    char text[UTC_TEXT_SIZE];
    assert_string_equal(utc_format(TEN_O_CLOCK_US + 200000, text), "2026-01-05T10:00:00.200000Z");
    assert_string_equal(utc_format(-1, text), "1969-12-31T23:59:59.999999Z");
    assert_int_equal(parsed(text), -1);
    assert_string_equal(utc_format(TIME_UNKNOWN, text), "");
    assert_string_equal(utc_format(INT64_MAX, text), "");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_offset_names_the_same_moment),
        cmocka_unit_test(a_date_starts_or_ends_a_span),
        cmocka_unit_test(a_negative_duration_counts_back_from_now),
        cmocka_unit_test(what_is_doubtful_is_refused),
        cmocka_unit_test(what_is_written_reads_back),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
