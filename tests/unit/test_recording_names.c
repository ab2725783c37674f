/* What is read from the names that SDR programs give their recordings. */
#include "rxd/recording/name.h"

#include <math.h>
#include <stdlib.h>
#include <time.h>

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

static const struct {
    const char *name;
    enum number_type type;
    double rate_hz; /* 0 if the name gives none */
    double center_hz;
    const char *start;
} cases[] = {
    {"g001_406.04M_1024k.cu8", NUMBER_U8, 1024e3, 406.04e6, ""},
    {"G001_406.04m_1024K.CU8", NUMBER_U8, 1024e3, 406.04e6, ""},
    {"433M_250k/x.data", NUMBER_U8, 0, 0, ""},
    {"x-406025kHz-2.4Msps.complex16s", NUMBER_I8, 2.4e6, 406.025e6, ""},
    {"x 0.40605GHz 250ksps.cs16", NUMBER_I16, 250e3, 406.05e6, ""},
    {"406,04MHz_37500sps.cfile", NUMBER_F32, 37500, 406.04e6, ""},
    {"x_2.4M.complex", NUMBER_F32, 0, 2.4e6, ""},
    {"x_406M_2.4M.complex16u", NUMBER_U8, 0, 0, ""},
    {"x_250k_1024k.cf32", NUMBER_F32, 0, 0, ""},
    {"run3k_10min_48kHz.bin", NUMBER_UNKNOWN, 0, 0, ""},
    {"BBD_0001.C8", NUMBER_I8, 0, 0, ""},
    {"gqrx_20260102_030405_406000000_1024000_fc.raw", NUMBER_F32, 1024e3, 406e6,
     "2026-01-02T03:04:05.000000Z"},
    {"baseband_406000000Hz_03-04-05_02-01-2026.wav", NUMBER_UNKNOWN, 0, 406e6,
     "2026-01-02T01:04:05.000000Z"},
    {"SDRSharp_20260102_030405Z_406000000Hz_IQ.wav", NUMBER_UNKNOWN, 0, 406e6,
     "2026-01-02T03:04:05.000000Z"},
    {"hdsdr_20260102_030405z_406000khz_rf.wav", NUMBER_UNKNOWN, 0, 406e6,
     "2026-01-02T03:04:05.000000Z"},
    {"SDRconnect_IQ_20260102_030405_406000000HZ.wav", NUMBER_UNKNOWN, 0, 406e6,
     "2026-01-02T01:04:05.000000Z"},
    {"base_2026-01-02T03_04_05_678.wav", NUMBER_UNKNOWN, 0, 0, "2026-01-02T03:04:05.678000Z"},
    {"x_20260230_030405Z.wav", NUMBER_UNKNOWN, 0, 0, ""},
    {"", NUMBER_UNKNOWN, 0, 0, ""},
};

static void names_give_what_they_hold_and_no_more(void **state)
{
    (void)state;
    setenv("TZ", "EET-2", 1);
    tzset();
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        struct layout layout;
        layout_init(&layout);
        name_read(cases[i].name, &layout, (struct notes){0});
        char start[UTC_TEXT_SIZE];
        if (layout.encoding.type != cases[i].type ||
            fmax(layout.rate_hz.value, 0) != cases[i].rate_hz ||
            fmax(layout.center_hz.value, 0) != cases[i].center_hz)
            fail_msg("%s gave %g and %g", cases[i].name, layout.rate_hz.value,
                     layout.center_hz.value);
        assert_string_equal(utc_format(layout.start_us, start), cases[i].start);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(names_give_what_they_hold_and_no_more)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
