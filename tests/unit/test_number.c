/* Numbers, frequencies and durations as people type them. */
#include "rxd/base/number.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <string.h>

#include <cmocka.h>

#define COUNT(array) (sizeof(array) / sizeof *(array))

static void every_spelling_of_a_frequency_is_the_same_value(void **state)
{
    (void)state;
    static const char *const spellings[] = {
        "406040000", "406.04M",  "406.04MHz", "406.04e6",           "406.04 mhz",
        "406040k",   "+406.04M", "0.40604G",  " 406.04\u00A0MHz\t", "406040000.0Hz",
    };
    for (size_t i = 0; i < COUNT(spellings); i++) {
        struct error error;
        double hz = 0;
        assert_true(parse_frequency(spellings[i], &hz, &error));
        assert_true(hz == 406040000);
    }
}

static void what_is_no_number_is_refused_and_changes_nothing(void **state)
{
    (void)state;
    static const char *const words[] = {"",    " ",     ".",     "nan", "inf",    "1e999", "0x10",
                                        "1,5", "1 000", "1.2.3", "12x", "1e308G", "--1",   "1e"};
    for (size_t i = 0; i < COUNT(words); i++) {
        struct error error;
        double value = 7;
        assert_false(parse_number(words[i], &value, &error));
        assert_false(parse_frequency(words[i], &value, &error));
        assert_non_null(strstr(error.text, "write it like"));
        assert_true(value == 7);
    }
}

static void a_typeset_minus_is_a_minus(void **state)
{
    (void)state;
    struct error error;
    double value = 0;
    assert_true(parse_number("\u22121.5", &value, &error));
    assert_true(value == -1.5);
}

static void integers_keep_all_their_digits(void **state)
{
    (void)state;
    struct error error;
    int64_t value = 0;
    assert_true(parse_integer("9223372036854775807", &value, &error));
    assert_true(value == INT64_MAX);
    assert_true(parse_integer("010", &value, &error));
    assert_int_equal(value, 10);
    assert_true(parse_integer("1e3", &value, &error));
    assert_int_equal(value, 1000);
    assert_false(parse_integer("9223372036854775808", &value, &error));
    assert_false(parse_integer("1.5", &value, &error));
    assert_false(parse_integer("1e30", &value, &error));
}

static void durations_take_units(void **state)
{
    (void)state;
    static const struct {
        const char *text;
        double seconds;
    } cases[] = {{"90", 90},     {"250ms", 0.25}, {"15m", 900},  {"15 min", 900},
                 {"1.5h", 5400}, {"7d", 604800},  {"1w", 604800}};
    for (size_t i = 0; i < COUNT(cases); i++) {
        struct error error;
        double seconds = 0;
        assert_true(parse_duration(cases[i].text, &seconds, &error));
        assert_true(seconds == cases[i].seconds);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_spelling_of_a_frequency_is_the_same_value),
        cmocka_unit_test(what_is_no_number_is_refused_and_changes_nothing),
        cmocka_unit_test(a_typeset_minus_is_a_minus),
        cmocka_unit_test(integers_keep_all_their_digits),
        cmocka_unit_test(durations_take_units),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
