/* Strings, and text files as editors save them. */
#include "rxd/base/text.h"
#include "rxd/base/text_file.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

#include <cmocka.h>

#define BYTES(literal) literal, sizeof(literal) - 1

static char *read_bytes(const char *bytes, size_t size, size_t limit, struct error *error)
{
    struct text_reader reader = {.file = fmemopen((char *)bytes, size, "r"), .name = "sample"};
    assert_non_null(reader.file);
    char *text = text_read_all(&reader, limit, error);
    assert_int_equal(fclose(reader.file), 0);
    return text;
}

static void assert_reads(const char *bytes, size_t size, const char *expected)
{
    struct error error;
    char *text = read_bytes(bytes, size, 100, &error);
    assert_non_null(text);
    assert_string_equal(text, expected);
    free(text);
}

static void every_encoding_and_line_ending_reads_alike(void **state)
{
    (void)state;
    const char *expected = "x\n\n\u00E9\n";
    assert_reads(BYTES("x\n\n\u00E9"), expected);
    assert_reads(BYTES("\uFEFFx\r\n\r\n\u00E9\r\n\x1A"), expected);
    assert_reads(BYTES("x\r\r\u00E9\r"), expected);
    assert_reads(BYTES("\xFF\xFEx\0\r\0\n\0\n\0\xE9\0"), expected);
    assert_reads(BYTES("\xFE\xFF\0x\0\n\0\n\0\xE9"), expected);
    assert_reads(BYTES("x\0\n\0\n\0\xE9\0"), expected);
    assert_reads(BYTES("\xFF\xFE\x3D\xD8\xE1\xDC"), "\U0001F4E1\n");
    assert_reads(BYTES("x"), "x\n");
    assert_reads(BYTES("\uFEFF"), "");
}

static void binary_and_long_files_are_refused(void **state)
{
    (void)state;
    struct error error;
    assert_null(read_bytes(BYTES("one\ntw\0o"), 100, &error));
    assert_non_null(strstr(error.text, "sample:2: this is not text"));
    for (size_t limit = 1; limit < 8; limit++) {
        assert_null(read_bytes(BYTES("one\ntwo\n"), limit, &error));
        assert_non_null(strstr(error.text, "longer than the limit"));
    }
    assert_null(text_read_file("/", 100, &error));
    assert_non_null(strstr(error.text, "Is a directory"));
}

static void a_copy_ends_between_characters(void **state)
{
    (void)state;
    char text[4];
    assert_false(text_copy(text, sizeof text, "xy\u00E9"));
    assert_string_equal(text, "xy");
    assert_true(text_copy(text, sizeof text, "x\u00E9"));
    assert_false(text_append(text, sizeof text, "y"));
}

static void only_well_formed_utf8_passes(void **state)
{
    (void)state;
    assert_true(text_is_utf8("x\u00E9\u20AC\U0001F4E1"));
    static const char *const broken[] = {"\xE9",         "\x80",     "\xC0\xAF",
                                         "\xED\xA0\x80", "\xE2\x82", "\xF4\x90\x80\x80"};
    for (size_t i = 0; i < sizeof broken / sizeof *broken; i++)
        assert_false(text_is_utf8(broken[i]));
}

static const char *meant_by(const char *word)
{
    static const char *const names[] = {"rate", "center", "gain", "generation", "db"};
    struct suggestion suggestion = {.word = word};
    for (size_t i = 0; i < sizeof names / sizeof *names; i++)
        suggestion_offer(&suggestion, names[i]);
    return suggestion.best;
}

static void a_near_miss_gets_a_suggestion(void **state)
{
    (void)state;
    assert_string_equal(meant_by("centre"), "center");
    assert_string_equal(meant_by("GIAN"), "gain");
    assert_string_equal(meant_by("gen"), "generation");
    assert_string_equal(meant_by("sample-rate"), "rate");
    assert_null(meant_by("colour"));
    assert_null(meant_by("x"));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_encoding_and_line_ending_reads_alike),
        cmocka_unit_test(binary_and_long_files_are_refused),
        cmocka_unit_test(a_copy_ends_between_characters),
        cmocka_unit_test(only_well_formed_utf8_passes),
        cmocka_unit_test(a_near_miss_gets_a_suggestion),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
