/* The step estimator, on shapes that it has never been told about. */
#include <setjmp.h>
#include <stdarg.h>
#include <stdint.h>
#include <stdlib.h>

#include <cmocka.h>

#include "dsp/measure/step.h"
#include "dsp/phasor.h"

#define SPACING_S 4e-6
#define REACH_S   200e-6
#define WIDEST_S  1e-3

static struct step_family family;
static struct curve curve;
static unsigned short seed[3];

static double gaussian_noise(void)
{
    return sqrt(-2 * log(1 - erand48(seed))) * cos(TWO_PI * erand48(seed));
}

/* Two parabolas that meet half way. It passes 0.05 at x = 0.158 and 0.95 at x = 0.842. */
static double parabolic(double x)
{
    x = clamp(x, 0, 1);
    return x < 0.5 ? 2 * x * x : 1 - 2 * square(1 - x);
}

static const double parabolic_width = 0.683772;

static void make_curve(double middle_s, double width_s, double height, double noise)
{
    curve = (struct curve){.start_s = -600e-6, .spacing_s = SPACING_S, .noise = noise};
    for (int i = 0; i < 300; i++) {
        double x = 0.5 + (curve_time_s(&curve, i) - middle_s) / width_s * parabolic_width;
        curve_append(&curve, height * parabolic(x) + noise * gaussian_noise());
    }
}

static void a_clean_step_is_read_from_the_data(void **state)
{
    (void)state;
    for (int width_us = 40; width_us <= 500; width_us += 115) {
        struct step step;
        make_curve(17e-6, width_us * 1e-6, 1, 1e-4);
        assert_true(step_find(&step, &curve, &family, REACH_S, WIDEST_S));
        assert_float_equal(step_crossing_s(&step, 0.5).value * 1e6, 17, 0.1);
        assert_float_equal(step_interval_s(&step, 0.05, 0.95).value * 1e6, width_us, 0.5);
    }
}

static void intervals_hold_the_truth_in_any_noise(void **state)
{
    (void)state;
    const double noises[] = {0.003, 0.03, 0.3};
    for (int n = 0; n < 3; n++) {
        int held = 0;
        for (int trial = 0; trial < 100; trial++) {
            double width_s = 50e-6 + 200e-6 * erand48(seed);
            struct step step;
            make_curve(0, width_s, 1, noises[n]);
            assert_true(step_find(&step, &curve, &family, REACH_S, WIDEST_S));
            struct estimate found_s = step_interval_s(&step, 0.05, 0.95);
            held += fabs(found_s.value - width_s) <= SIGMAS_IN_95 * found_s.sigma;
        }
        assert_in_range(held, 90, 100);
    }
}

static void what_is_no_step_is_refused(void **state)
{
    (void)state;
    struct step step;
    make_curve(0, 100e-6, 0, 0.01);
    assert_false(step_find(&step, &curve, &family, REACH_S, WIDEST_S));
    make_curve(450e-6, 100e-6, 1, 0.01);
    assert_false(step_find(&step, &curve, &family, REACH_S, WIDEST_S));
}

int main(void)
{
    step_family_of_edges(&family);
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_clean_step_is_read_from_the_data),
        cmocka_unit_test(intervals_hold_the_truth_in_any_noise),
        cmocka_unit_test(what_is_no_step_is_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
