/* A modulated stream is the same however it is cut up, and however late in the stream it comes. */
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <string.h>

#include "dsp/modulate/gen1.h"
#include "dsp/modulate/noise.h"

#include <cmocka.h>

enum {
    RATE_HZ = 16384,
    COUNT = RATE_HZ,
};

static void paint(float complex *samples, size_t block, const struct noise *noise, int64_t start_s)
{
    static const uint8_t BITS[GEN1_SHORT_BITS] = {1, 1, 0, 1};
    struct gen1_emission burst;
    assert_true(gen1_emission_init(&burst, &GEN1_NOMINAL_SHAPE, BITS, GEN1_SHORT_BITS));
    struct placement placement = {(double)start_s + 0.25, 3456.7, 2.0, -6.0};
    memset(samples, 0, COUNT * sizeof *samples);
    for (size_t at = 0; at < COUNT; at += block) {
        struct canvas canvas = {samples + at, at + block > COUNT ? COUNT - at : block,
                                start_s * RATE_HZ + (int64_t)at, RATE_HZ};
        if (noise)
            noise_fill(noise, &canvas);
        emission_add(&burst.emission, &placement, &canvas);
    }
}

static float complex expected[COUNT];
static float complex found[COUNT];

static void blocks_do_not_matter(void **state)
{
    (void)state;
    struct noise *noise = noise_create(1e-4, 7);
    assert_non_null(noise);
    paint(expected, COUNT, noise, 0);
    for (size_t block = 1; block < COUNT; block = 31 * block + 2) {
        paint(found, block, noise, 0);
        assert_memory_equal(found, expected, sizeof found);
    }
    noise_destroy(noise);
}

static void ten_years_on_a_burst_is_as_exact(void **state)
{
    (void)state;
    paint(expected, COUNT, NULL, 0);
    paint(found, COUNT, NULL, INT64_C(10) * 365 * 86400);
    assert_true(cabsf(found[COUNT / 2]) > 0.5F);
    assert_memory_equal(found, expected, sizeof found);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(blocks_do_not_matter),
        cmocka_unit_test(ten_years_on_a_burst_is_as_exact),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
