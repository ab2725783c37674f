/* A record as JSON and back, as CSV, and as text. */
#include <setjmp.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

#include "rxd/record/csv.h"
#include "rxd/record/figure_text.h"
#include "rxd/record/record_csv.h"
#include "rxd/record/record_json.h"
#include "rxd/record/record_text.h"

#include <cmocka.h>

static const char whole[] =
    "{\"id\":17,\"site\":\"=bench\",\"simulated\":true,\"time\":\"2026-01-05T10:00:00.200000Z\","
    "\"offset_s\":31536000.200001,\"offset_uncertainty_s\":1.5e-6,\"stretch\":\"a1\","
    "\"generation\":1,"
    "\"status\":\"decoded\",\"hex\":\"FFFE2F8C9EF9C0637FDFF83D15B783E0F66C\","
    "\"raw_hex\":\"FFFE2F8C9EF9C0637FDFF83D15B783E0F66D\",\"sure_hex\":"
    "\"FFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFE\","
    "\"corrected_bits\":1,\"inverted\":false,\"cn0_dbhz\":90.0,\"offset_hz\":-10014.0,"
    "\"measurements\":{"
    "\"frequency_hz\":{\"value\":406039986.0001,\"verdict\":\"not_judged\"},"
    "\"rise_time_us\":{\"value\":144.7,\"uncertainty\":0.6,\"limit\":{\"min\":50.0,\"max\":250.0},"
    "\"verdict\":\"pass\"}},"
    "\"reference\":{\"kind\":\"pilot\",\"correction_ppm\":12.000001,\"residual\":1e-11},"
    "\"verdict\":\"pass\"}";

/* Reads the record above, with the members of `changes` in place of its own. */
static bool read_changed(const char *changes, struct record *record, struct error *error)
{
    json_t *json = json_loads(whole, 0, NULL);
    assert_int_equal(json_object_update_new(json, json_loads(changes, 0, NULL)), 0);
    bool ok = record_from_json(json, record, error);
    json_decref(json);
    return ok;
}

static void assert_json(struct record *record, const char *expected)
{
    json_t *json = record_to_json(record);
    json_object_del(json, "message");
    char *text = json_dumps(json, RECORD_JSON_FLAGS);
    assert_string_equal(text, expected);
    free(text);
    json_decref(json);
}

static void json_comes_back_to_the_letter(void **state)
{
    (void)state;
    struct record record;
    struct error error;
    assert_true(read_changed("{\"from_a_later_version\":[1]}", &record, &error));
    assert_json(&record, whole);
    assert_true(read_changed("{\"warnings\":[{\"code\":\"overload\"},{\"code\":\"new\"},7]}",
                             &record, &error));
    assert_int_equal(record.caveats, CAVEAT_OVERLOAD);
}

static void what_is_not_known_is_left_out(void **state)
{
    (void)state;
    struct record record;
    record_init(&record);
    assert_json(&record, "{\"generation\":1,\"status\":\"undecoded\",\"measurements\":{},"
                         "\"reference\":{\"kind\":\"none\"},\"verdict\":\"not_judged\"}");
}

static void a_wrong_record_is_refused_by_its_key(void **state)
{
    (void)state;
    static const char *const cases[][2] = {
        {"{\"id\":-1}", "\"id\""},
        {"{\"site\":\"a\\u001b[2J\"}", "\"site\""},
        {"{\"time\":\"noon\"}", "\"time\""},
        {"{\"offset_s\":1e300}", "\"offset_s\""},
        {"{\"generation\":3}", "\"generation\""},
        {"{\"status\":\"fine\"}", "\"status\""},
        {"{\"status\":\"partial\"}", "\"hex\""},
        {"{\"hex\":\"FFFE2F\"}", "\"hex\""},
        {"{\"raw_hex\":\"FFFE2F8C9EF9C0637FDFF83D15B783E0F66C00\"}", "\"raw_hex\""},
        {"{\"raw_hex\":\"FFFE2F8C9EF9C0637FDFF83D15B783E0F66G\"}", "\"raw_hex\""},
        {"{\"measurements\":{\"symmetry\":{\"uncertainty\":-1}}}", "\"uncertainty\""},
        {"{\"reference\":[]}", "\"reference\""},
    };
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        struct record record;
        struct error error;
        assert_false(read_changed(cases[i][0], &record, &error));
        assert_non_null(strstr(error.text, cases[i][1]));
    }
}

static void text_stays_text_in_a_spreadsheet(void **state)
{
    (void)state;
    char text[256] = "";
    struct csv csv = {.out = fmemopen(text, sizeof text, "w")};
    static const char *const cells[] = {"=A1", " @x", "a,\"b\"", "2024E0000000123", "193DF", ""};
    for (size_t i = 0; i < sizeof cells / sizeof *cells; i++)
        csv_text(&csv, cells[i]);
    csv_number(&csv, -1.5);
    csv_number(&csv, NAN);
    csv_end_row(&csv);
    assert_int_equal(fclose(csv.out), 0);
    assert_string_equal(text, "'=A1,' @x,\"a,\"\"b\"\"\",'2024E0000000123,193DF,,-1.5,\r\n");
}

static void csv_and_the_table_hold_the_figures(void **state)
{
    (void)state;
    struct record record;
    struct error error;
    char text[4096] = "";
    assert_true(read_changed("{}", &record, &error));
    FILE *out = fmemopen(text, sizeof text, "w");
    assert_true(record_csv_row(out, &record));
    record_print(out, &record);
    assert_int_equal(fclose(out), 0);
    assert_non_null(strstr(text, "17,'=bench,2026-01-05T10:00:00.200000Z,"));
    assert_non_null(strstr(text, ",193DF380C6FFBFF,"));
    assert_non_null(strstr(text, ",144.7,0.6,pass,"));
    assert_non_null(strstr(text, "144.7      0.6  us       50 to 250               pass\n"));
    assert_string_equal(figure_uncertainty(&quantities[QUANTITY_RISE_TIME_US], 0.01).text, "0.1");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(json_comes_back_to_the_letter),
        cmocka_unit_test(what_is_not_known_is_left_out),
        cmocka_unit_test(a_wrong_record_is_refused_by_its_key),
        cmocka_unit_test(text_stays_text_in_a_spreadsheet),
        cmocka_unit_test(csv_and_the_table_hold_the_figures),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
