/* Positions as people write them. */
#include "decoder/position.h"

#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>

#include <cmocka.h>

static void expect(const char *text, double latitude_deg, double longitude_deg)
{
    struct position position = {0};
    struct refusal refusal;
    if (!position_parse(text, &position, &refusal))
        fail_msg("%s", refusal.text);
    if (fabs(position.latitude_deg - latitude_deg) + fabs(position.longitude_deg - longitude_deg) >
        1e-9)
        fail_msg("%s gave %f,%f", text, position.latitude_deg, position.longitude_deg);
}

static void reads_decimal_degrees(void **state)
{
    (void)state;
    expect("51.5,-1.25", 51.5, -1.25);
    expect(" -51.5 , +1.25 ", -51.5, 1.25);
    expect("51 1", 51, 1);
    expect("51° 1°", 51, 1);
    expect("−51.5; 1.25", -51.5, 1.25);
    expect("51.5S 1.25W", -51.5, -1.25);
    expect("1E23N", 23, 1);
    expect("90,-180", 90, -180);
}

static void reads_minutes_and_seconds(void **state)
{
    (void)state;
    static const char *const forms[] = {
        "51°21'36\"N 1°22'30\"W",   "51° 21′ 36″ N, 1° 22′ 30″ W", "51º21’36”n 1º22’30”w",
        "51d21'36''N 1d22'30''W",   "N 51 21.6 W 1 22.5",          "51 21 36 N 1 22 30 W",
        "1°22'30\"W 51°21'36.0\"N", "51°21.6',-1°22.5'",           "N51°21'36\" W001°22'30\"",
    };
    for (size_t i = 0; i < sizeof forms / sizeof *forms; i++)
        expect(forms[i], 51.36, -1.375);
}

static void refuses_what_is_ambiguous_or_off_the_globe(void **state)
{
    (void)state;
    static const char *const texts[] = {
        "",        "51.5",    "51,5 1,25", "51,5,1,25", "51 21 1",      "91,0",
        "0,180.1", "nan,nan", "51N 1N",    "-51S 1E",   "51N 1",        "51°60'N 1°E",
        "1.2.3,4", "51,1 x",  "1e1,2",     "51'N 1'E",  "51.5 30N 1 E",
    };
    for (size_t i = 0; i < sizeof texts / sizeof *texts; i++) {
        struct position position;
        struct refusal refusal;
        if (position_parse(texts[i], &position, &refusal))
            fail_msg("took %s", texts[i]);
    }
}

static void writes_minutes_and_seconds(void **state)
{
    (void)state;
    char text[POSITION_TEXT_SIZE];
    assert_string_equal(position_format((struct position){51.36, -1.375}, text),
                        "51°21'36\"N 1°22'30\"W");
    assert_string_equal(position_format((struct position){-0.0015, 179.9999999}, text),
                        "0°00'05.4\"S 180°00'00\"E");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(reads_decimal_degrees),
        cmocka_unit_test(reads_minutes_and_seconds),
        cmocka_unit_test(refuses_what_is_ambiguous_or_off_the_globe),
        cmocka_unit_test(writes_minutes_and_seconds),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
