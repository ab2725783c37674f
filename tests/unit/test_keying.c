/* What a homer's breaks say about its share of time on the air. */
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include "dsp/homer/keying.h"

#define STEP_S 0.004

/* Plays lengths of time that are on and off in turn, from the first, until a 0. */
static struct keying play(bool on, const double *lengths_s)
{
    struct keying keying = keying_start();
    double end_s = 0;
    for (int step = 0; *lengths_s > 0; lengths_s++, on = !on)
        for (end_s += *lengths_s; step * STEP_S < end_s; step++)
            keying_note(&keying, step * STEP_S, on);
    return keying;
}

static void assert_holds(struct estimate estimate, double truth, double widest)
{
    assert_true(fabs(estimate.value - truth) <= SIGMAS_IN_95 * estimate.sigma);
    assert_true(SIGMAS_IN_95 * estimate.sigma < widest);
}

static void whole_cycles_give_the_share(void **state)
{
    (void)state;
    struct keying keying = play(true, (double[]){7, 2, 46, 2, 50, 2, 3, 0});
    assert_holds(keying_share(&keying, STEP_S), 0.96, 0.001);
    assert_holds(keying_longest_break_s(&keying, STEP_S), 2, 0.02);
    keying_restart_tally(&keying);
    assert_holds(keying_share(&keying, STEP_S), 50.0 / 52, 0.001);
    assert_false(estimate_exists(keying_longest_break_s(&keying, STEP_S)));
}

static void less_than_a_period_gives_none(void **state)
{
    (void)state;
    struct keying keying = play(true, (double[]){20, 2, 20, 0});
    assert_false(estimate_exists(keying_share(&keying, STEP_S)));
    assert_holds(keying_longest_break_s(&keying, STEP_S), 2, 0.02);
}

static void one_break_leaves_room_for_any_period(void **state)
{
    (void)state;
    struct keying keying = play(true, (double[]){25, 2, 25, 0});
    assert_holds(keying_share(&keying, STEP_S), 28.0 / 30, 0.04);
    assert_holds(keying_share(&keying, STEP_S), 118.0 / 120, 0.04);
}

static void breaks_that_have_stopped_no_longer_count(void **state)
{
    (void)state;
    struct keying keying = play(true, (double[]){3, 2, 3, 2, 300, 0});
    keying_restart_tally(&keying);
    assert_holds(keying_share(&keying, STEP_S), 1, 0.01);
}

static void neither_a_dip_nor_the_pause_after_a_self_test_is_a_break(void **state)
{
    (void)state;
    struct keying keying = play(false, (double[]){1, 1, 5, 10, 0.02, 10, 0});
    assert_false(estimate_exists(keying_longest_break_s(&keying, STEP_S)));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(whole_cycles_give_the_share),
        cmocka_unit_test(less_than_a_period_gives_none),
        cmocka_unit_test(one_break_leaves_room_for_any_period),
        cmocka_unit_test(breaks_that_have_stopped_no_longer_count),
        cmocka_unit_test(neither_a_dip_nor_the_pause_after_a_self_test_is_a_break),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
