/* NMEA sentences, against ones whose checksums were computed apart from this code. */
#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <string.h>

#include "decoder/nmea.h"

#include <cmocka.h>

static const struct tm NOON = {.tm_year = 126, .tm_mday = 5, .tm_hour = 12, .tm_sec = 7};

/* The last event that the text causes. */
static enum nmea_event read_text(const char *text, struct nmea_fix *fix)
{
    struct nmea_reader reader = {0};
    enum nmea_event last = NMEA_NOTHING;
    for (; *text; text++) {
        enum nmea_event event = nmea_read(&reader, *text, fix);
        last = event == NMEA_NOTHING ? last : event;
    }
    return last;
}

static void writes_both_sentences(void **state)
{
    (void)state;
    char text[NMEA_SENTENCE_SIZE];
    struct nmea_fix fix = {true, {-36.5, -(138.0 + 29.0 / 60 + 59.0 / 3600)}, 12.34};
    size_t length = nmea_write_gga(&fix, &NOON, text);
    assert_string_equal(
        text, "$GPGGA,120007.00,3630.00000,S,13829.98333,W,1,08,1.0,12.3,M,0.0,M,,*6B\r\n");
    assert_int_equal(length, strlen(text));
    nmea_write_rmc(&fix, &NOON, text);
    assert_string_equal(text,
                        "$GPRMC,120007.00,A,3630.00000,S,13829.98333,W,0.0,0.0,050126,,,A*50\r\n");
}

static void minutes_carry_into_degrees(void **state)
{
    (void)state;
    char text[NMEA_SENTENCE_SIZE];
    nmea_write_gga(&(struct nmea_fix){true, {89.99999999, 179.99999999}, NAN}, &NOON, text);
    assert_non_null(strstr(text, ",9000.00000,N,18000.00000,E,"));
}

static void reads_any_talker_after_rubbish(void **state)
{
    (void)state;
    struct nmea_fix fix;
    assert_int_equal(
        read_text("\xff,N*4$GPG$GNGGA,1,4807.038,N,01131.5,W,2,08,0.9,-45.4,M,,,,*31", &fix),
        NMEA_GGA);
    assert_true(fix.valid);
    assert_true(fabs(fix.position.latitude_deg - 48.1173) < 1e-9);
    assert_true(fabs(fix.position.longitude_deg + 11.525) < 1e-9);
    assert_true(fix.altitude_m == -45.4);
    assert_int_equal(read_text("$GLRMC,1,A,0000.5,S,00000.25,E,0,0,010126,,*1B\n", &fix), NMEA_RMC);
    assert_true(fabs(fix.position.latitude_deg + 0.5 / 60) < 1e-12);
    assert_true(isnan(fix.altitude_m));
}

static void no_fix_is_not_a_position(void **state)
{
    (void)state;
    char text[NMEA_SENTENCE_SIZE];
    struct nmea_fix fix = {.valid = true};
    nmea_write_gga(&(struct nmea_fix){0}, &NOON, text);
    assert_int_equal(read_text(text, &fix), NMEA_GGA);
    assert_false(fix.valid);
    fix.valid = true;
    assert_int_equal(read_text("$GPRMC,1,V,4807.038,N,01131.5,E,0,0,010126,,*38", &fix), NMEA_RMC);
    assert_false(fix.valid);
}

static void tells_damage_from_other_sentences(void **state)
{
    (void)state;
    static const char *const DAMAGED[] = {
        "$GPRMC,1,A,4807.038,N,01131.5,E*00",
        "$GPRMC,1,A,4807.038,N,01131.5,E\r\n",
        "$GPRMC,1,A,4860.000,N,01131.5,E*0D",
        "$GPRMC,1,A,9000.001,N,01131.5,E*0F",
        "$GPRMC,1,A,4807.038,E,01131.5,N*07",
        "$GPRMC,1,A,nan,N,1e3,E*36",
        "$GPRMC,1,A*3B",
    };
    struct nmea_fix fix;
    for (size_t i = 0; i < sizeof DAMAGED / sizeof *DAMAGED; i++)
        assert_int_equal(read_text(DAMAGED[i], &fix), NMEA_DAMAGED);
    char endless[1000] = "$";
    memset(endless + 1, '7', sizeof endless - 2);
    assert_int_equal(read_text(endless, &fix), NMEA_DAMAGED);
    assert_int_equal(read_text("$GPGSV,1,1,00*79\r\n$PGRMC,1,A*3B\r\n$*00", &fix), NMEA_NOTHING);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(writes_both_sentences),
        cmocka_unit_test(minutes_carry_into_degrees),
        cmocka_unit_test(reads_any_talker_after_rubbish),
        cmocka_unit_test(no_fix_is_not_a_position),
        cmocka_unit_test(tells_damage_from_other_sentences),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
