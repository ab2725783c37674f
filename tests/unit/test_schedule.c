/* Every window of the designed sequences meets the limits, written out here as the standard has
 * them. */
#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>

#include "decoder/schedule.h"

#include <cmocka.h>

struct statistics {
    double min, max, mean, stddev;
};

static struct statistics window_at(enum schedule schedule, long first, unsigned seed)
{
    struct statistics found = {.min = INFINITY};
    double mean_square = 0.0;
    for (long number = first; number < first + 18; number++) {
        double interval_s = schedule_interval_s(schedule, number, seed);
        found.min = fmin(found.min, interval_s);
        found.max = fmax(found.max, interval_s);
        found.mean += interval_s / 18.0;
        mean_square += interval_s * interval_s / 18.0;
    }
    found.stddev = sqrt(mean_square - found.mean * found.mean);
    return found;
}

#define assert_between(value, low, high) assert_true((value) > (low) && (value) < (high))

static void any_18_ordinary_periods_pass(void **state)
{
    (void)state;
    for (unsigned seed = -20U; seed != 20; seed++) {
        for (long first = 2; first < 60; first++) {
            struct statistics found = window_at(SCHEDULE_ORDINARY, first, seed);
            assert_between(found.min, 47.5, 48.0);
            assert_between(found.max, 52.0, 52.5);
            assert_between(found.max - found.min, 4.0, 5.0);
            assert_between(found.mean, 48.5, 51.5);
            assert_between(found.stddev, 0.5, 2.0);
        }
    }
}

static void an_elt_dt_slows_down_in_three_phases(void **state)
{
    (void)state;
    for (long number = 2; number <= 24; number++)
        assert_between(schedule_interval_s(SCHEDULE_ELT_DT, number, 1), 4.8, 5.0);
    for (long number = 25; number <= 42; number++)
        assert_between(schedule_interval_s(SCHEDULE_ELT_DT, number, 1), 9.8, 10.0);
    for (long first = 43; first < 100; first++) {
        struct statistics found = window_at(SCHEDULE_ELT_DT, first, 1);
        assert_between(found.min, 27.0, 27.2);
        assert_between(found.max, 29.8, 30.0);
        assert_true(found.stddev > 0.8);
    }
}

static void seeds_put_beacons_out_of_step(void **state)
{
    (void)state;
    for (long number = 2; number < 20; number++)
        assert_true(fabs(schedule_interval_s(SCHEDULE_ORDINARY, number, 1) -
                         schedule_interval_s(SCHEDULE_ORDINARY, number, 2)) > 1.0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(any_18_ordinary_periods_pass),
        cmocka_unit_test(an_elt_dt_slows_down_in_three_phases),
        cmocka_unit_test(seeds_put_beacons_out_of_step),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
