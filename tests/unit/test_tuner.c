/* The tuner against tones whose output is known exactly. */
#include <setjmp.h>
#include <stdarg.h>
#include <stdint.h>
#include <string.h>

#include <cmocka.h>

#include "dsp/phasor.h"
#include "dsp/tuner.h"

enum {
    INPUT_COUNT = 40003
};

static float complex input[INPUT_COUNT];

static struct capture {
    float complex samples[INPUT_COUNT];
    size_t count;
    struct sample_faults faults;
    double rate_hz;
    double offset_hz;
} got;

static void keep(void *context, struct span block, struct sample_faults faults)
{
    (void)context;
    memcpy(got.samples + got.count, block.samples, block.count * sizeof *block.samples);
    got.count += block.count;
    got.faults.clipped += faults.clipped;
    got.faults.invalid += faults.invalid;
}

static void make_tone(double cycles_per_sample, double amplitude)
{
    for (int n = 0; n < INPUT_COUNT; n++)
        input[n] = (float complex)(amplitude * phasor(TWO_PI * cycles_per_sample * n));
}

static void tune(double rate_hz, double offset_hz, size_t piece)
{
    memset(&got, 0, sizeof got);
    struct tuner *tuner =
        tuner_create(SAMPLES_CF32, rate_hz, offset_hz, 100e3 / TUNER_FLAT_SHARE, keep, NULL);
    assert_non_null(tuner);
    for (size_t n = 0; n < INPUT_COUNT; n += piece)
        tuner_feed(tuner, input + n, piece < INPUT_COUNT - n ? piece : INPUT_COUNT - n);
    tuner_flush(tuner);
    got.rate_hz = tuner_rate_hz(tuner);
    got.offset_hz = tuner_offset_hz(tuner);
    tuner_destroy(tuner);
}

static void a_tone_keeps_its_level_and_frequency(void **state)
{
    (void)state;
    const double rates_hz[] = {250e3, 1.024e6, 2.4e6, 3.2e6};
    for (int r = 0; r < 4; r++) {
        for (int side = -1; side <= 1; side++) {
            double tone_hz = 20321.0 + side * 100e3;
            make_tone(tone_hz / rates_hz[r], 0.5);
            tune(rates_hz[r], 20321.0, 999);
            assert_int_equal(got.count, ceil(INPUT_COUNT * got.rate_hz / rates_hz[r]));
            double step_rad = TWO_PI * (tone_hz - got.offset_hz) / got.rate_hz;
            double complex first = got.samples[100] * phasor(-100 * step_rad);
            assert_true(fabs(to_db(power_of(first) / 0.25)) < 0.001);
            for (size_t n = 100; n < got.count - 100; n++)
                assert_true(cabs(got.samples[n] - first * phasor(step_rad * (double)n)) < 2e-5);
        }
    }
}

static void a_tone_outside_the_output_is_gone(void **state)
{
    (void)state;
    make_tone(0.29, 0.5);
    tune(1.024e6, 128e3, 4096);
    for (size_t n = 100; n < got.count - 100; n++)
        assert_true(to_db(power_of(got.samples[n]) / 0.25) < -90);
}

static void there_is_no_delay(void **state)
{
    (void)state;
    memset(input, 0, sizeof input);
    input[8000] = 0.5f;
    tune(1.024e6, 0, 4096);
    assert_true(cabsf(got.samples[2000]) > 0.1f);
    assert_float_equal(cabsf(got.samples[1999]), cabsf(got.samples[2001]), 1e-6);
}

static void cutting_the_input_changes_nothing(void **state)
{
    (void)state;
    static struct capture whole;
    make_tone(0.1234, 0.5);
    tune(1.024e6, 128e3, INPUT_COUNT);
    whole = got;
    tune(1.024e6, 128e3, 7);
    assert_int_equal(got.count, whole.count);
    assert_memory_equal(got.samples, whole.samples, sizeof got.samples);
}

static void clipped_and_invalid_floats_are_counted(void **state)
{
    (void)state;
    const double clean_amplitudes[] = {1, 300};
    for (int i = 0; i < 2; i++) {
        make_tone(0.1234, clean_amplitudes[i]);
        tune(250e3, 0, 4096);
        assert_int_equal(got.faults.clipped, 0);
    }
    make_tone(0.1234, 1.3);
    float *values = (float *)input;
    for (int i = 0; i < 2 * INPUT_COUNT; i++)
        values[i] = fmaxf(-1, fminf(1, values[i]));
    values[10] = NAN;
    values[21] = INFINITY;
    tune(250e3, 0, 4096);
    assert_true(got.faults.clipped > INPUT_COUNT / 2);
    assert_int_equal(got.faults.invalid, 2);
    assert_true(got.samples[5] == 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_tone_keeps_its_level_and_frequency),
        cmocka_unit_test(a_tone_outside_the_output_is_gone),
        cmocka_unit_test(there_is_no_delay),
        cmocka_unit_test(cutting_the_input_changes_nothing),
        cmocka_unit_test(clipped_and_invalid_floats_are_counted),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
