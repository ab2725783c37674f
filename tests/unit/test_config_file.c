/* The settings reader, against each way in which libconfig 1.5 misreads a file. */
#include "rxd/base/config_file.h"
#include "rxd/base/text.h"

#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stdint.h>
#include <string.h>

#include <cmocka.h>

struct sample {
    double center_hz;
    int count;
    int64_t seed;
    bool strict;
    char site[16];
    char words[32];
};

static bool add_word(const char *text, void *field, struct error *error)
{
    (void)error;
    return text_append(field, sizeof((struct sample *)0)->words, "<%s>", text);
}

static const struct option_row rows[] = {
    {.key = "source.center",
     .type = OPTION_FREQUENCY,
     OPTION_FIELD(struct sample, center_hz),
     .min = 1e6,
     .max = 6e9,
     .help = ""},
    {.key = "count",
     .type = OPTION_INTEGER,
     OPTION_FIELD(struct sample, count),
     .preset = "18",
     .help = ""},
    {.key = "seed", .type = OPTION_INTEGER, OPTION_FIELD(struct sample, seed), .help = ""},
    {.key = "strict", .type = OPTION_FLAG, OPTION_FIELD(struct sample, strict), .help = ""},
    {.key = "site", .type = OPTION_TEXT, OPTION_FIELD(struct sample, site), .help = ""},
    {.key = "words",
     .type = OPTION_CUSTOM,
     OPTION_FIELD(struct sample, words),
     .parse = add_word,
     .repeats = true,
     .help = ""},
    {0},
};

static bool read_text(const char *text, struct sample *sample, struct error *error)
{
    static const struct option_group group = {.rows = rows};
    const struct option_set sets[] = {{.group = &group, .config = sample}, {0}};
    struct config_file file;
    options_preset(&group, sample);
    if (!config_file_parse(&file, "a.conf", text, error))
        return false;
    bool applied = config_file_apply(&file, config_root_setting(&file.tree), sets, error);
    config_file_close(&file);
    return applied;
}

static struct sample accepted(const char *text)
{
    struct sample sample;
    struct error error;
    if (!read_text(text, &sample, &error))
        fail_msg("%s", error.text);
    return sample;
}

static void assert_refused(const char *text, const char *start)
{
    struct sample sample;
    struct error error;
    assert_false(read_text(text, &sample, &error));
    if (strncmp(error.text, start, strlen(start)) != 0)
        fail_msg("%s", error.text);
}

static void an_empty_file_leaves_the_defaults(void **state)
{
    (void)state;
    struct sample sample = accepted("# it's \"empty\n");
    assert_true(isnan(sample.center_hz));
    assert_int_equal(sample.count, 18);
    assert_false(sample.strict);
}

static void numbers_mean_what_they_say(void **state)
{
    (void)state;
    assert_true(accepted("source = { center = 406040000; };\n").center_hz == 406040000);
    assert_true(accepted("source = { center = 406.04e6; };\n").center_hz == 406040000);
    assert_true(accepted("source: { center: 406.04M }\n").center_hz == 406040000);
    assert_true(accepted("source = { center = \"406.04 MHz\"; };\n").center_hz == 406040000);
    assert_true(accepted("source = { center = 4060400000; };\n").center_hz == 4060400000);
    assert_true(accepted("seed = 5000000000L;\n").seed == 5000000000);
    assert_int_equal(accepted("count\u00A0= 1e3 strict = TRUE\n").count, 1000);
    assert_string_equal(accepted("site = 007; /* 1 2 */\n").site, "007");
    assert_string_equal(accepted("site = \"#1 // \\\"2\\\"\";\n").site, "#1 // \"2\"");
}

static void numbers_that_libconfig_would_change_are_refused(void **state)
{
    (void)state;
    assert_refused("count = 406.04;\n", "a.conf:1: count: \"406.04\" is not a whole number");
    assert_refused("count = 5000000000L;\n", "a.conf:1: count: 5000000000 is too large");
    assert_refused("source = {\ncenter = 1e999; };\n", "a.conf:2: source.center: \"1e999\" is not");
    assert_refused("count = .;\n", "a.conf:1: count: \".\" is not");
    assert_refused("count = 1 000;\n", "a.conf:1: two values follow each other");
    assert_refused("source = { center = 406.04; };\n",
                   "a.conf:1: source.center: 406.04 is out of range; give 1000000 to");
}

static void a_list_may_mix_types_and_end_with_a_comma(void **state)
{
    (void)state;
    assert_string_equal(accepted("words = [1, 2.5, \"x\", # last\n];\n").words, "<1><2.5><x>");
    assert_string_equal(accepted("words = \"x\";\n").words, "<x>");
}

static void a_wrong_key_or_type_is_named_with_its_cure(void **state)
{
    (void)state;
    assert_refused("/*\n*/ cuont = 1;\n", "a.conf:2: cuont: unknown key; did you mean \"count\"?");
    assert_refused(
        "centre = 1;\n",
        "a.conf:1: centre: unknown key; did you mean \"center\" in the group \"source\"");
    assert_refused("source = { site = 1; };\n",
                   "a.conf:1: source.site: unknown key; did you mean \"site\", outside any group");
    assert_refused("source = 1;\n", "a.conf:1: source: this is a group");
    assert_refused("count = [1];\n", "a.conf:1: count: this takes one value");
    assert_refused("count = true;\n", "a.conf:1: count: \"true\" is not a whole number");
    assert_refused("site = true;\n", "a.conf:1: site: this takes text");
    assert_refused("site = \"\xE9\";\n", "a.conf:1: site: the text is not UTF-8");
    assert_refused("site = \"0123456789abcdef\";\n", "a.conf:1: site: the text is too long");
}

static void broken_syntax_is_named_with_its_cure(void **state)
{
    (void)state;
    assert_refused("\n@include \"/\"\n", "a.conf:2: @include is not supported");
    assert_refused("count = 1;\ncount = 2;\n", "a.conf:2: this name is given twice");
    assert_refused("\n/* count = 1;\n", "a.conf:2: a comment is not closed");
    assert_refused("site = \"x;\ncount = 1;\n", "a.conf:1: a quotation is not closed");
    assert_refused("source = {\n", "a.conf:1: the file ends too soon");
    assert_refused("count = 1,5;\n", "a.conf:1: syntax error near \"count\"; write a number with");
    assert_refused("site = 'x';\n", "a.conf:1: syntax error near \"site\"; put text in plain");
    assert_refused("source.center = 1;\n",
                   "a.conf:1: syntax error near \"source.center\"; write g");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(an_empty_file_leaves_the_defaults),
        cmocka_unit_test(numbers_mean_what_they_say),
        cmocka_unit_test(numbers_that_libconfig_would_change_are_refused),
        cmocka_unit_test(a_list_may_mix_types_and_end_with_a_comma),
        cmocka_unit_test(a_wrong_key_or_type_is_named_with_its_cure),
        cmocka_unit_test(broken_syntax_is_named_with_its_cure),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
