/* Losses and times, from made-up arrivals of blocks. */
#include "rxd/source/sample_clock.h"

#include <math.h>
#include <stdlib.h>

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#define BLOCK_S 0.064

enum {
    BLOCKS = 2000,
    LOOK_AHEAD = 16,
    MISHAP = 1000,
};

struct outcome {
    int gaps;
    int first_gap;
    double lost_s;
    double worst_error_s; /* of the times given, once the clock has settled */
};

/* The host is held up for `held_s` at block MISHAP; `lost_s` is missing before block `lost_at`. */
static struct outcome play(double ppm, double held_s, int lost_at, double lost_s)
{
    static double sampled_s[BLOCKS + LOOK_AHEAD];
    static double lag_s[BLOCKS + LOOK_AHEAD];
    unsigned short seed[3] = {1, 2, 3};
    for (int i = 0; i < BLOCKS + LOOK_AHEAD; i++) {
        sampled_s[i] = 1000 + (i + 1) * BLOCK_S / (1 + ppm / 1e6) + (i >= lost_at ? lost_s : 0);
        double arrival_s = sampled_s[i] + 0.02 * pow(erand48(seed), 4);
        if (i >= MISHAP)
            arrival_s = fmax(arrival_s, sampled_s[MISHAP - 1] + held_s);
        lag_s[i] = arrival_s - (i + 1) * BLOCK_S;
    }
    struct sample_clock clock = {.threshold_s = 0.045};
    struct outcome outcome = {0};
    for (int i = 0; i < BLOCKS; i++) {
        double least_s = lag_s[i];
        for (int j = 1; j < LOOK_AHEAD; j++)
            least_s = fmin(least_s, lag_s[i + j]);
        double loss_s = sample_clock_loss(&clock, lag_s[i], least_s);
        if (loss_s > 0 && outcome.gaps++ == 0)
            outcome.first_gap = i;
        outcome.lost_s += loss_s;
        double error_s =
            sample_clock_advance(&clock, (i + 1) * BLOCK_S, lag_s[i], loss_s) - sampled_s[i];
        if (i > LOOK_AHEAD && i != lost_at - 1)
            outcome.worst_error_s = fmax(outcome.worst_error_s, fabs(error_s));
    }
    return outcome;
}

static void jitter_and_a_poor_crystal_move_no_time(void **state)
{
    (void)state;
    for (int ppm = -150; ppm <= 150; ppm += 150) {
        struct outcome outcome = play(ppm, 0, BLOCKS, 0);
        assert_int_equal(outcome.gaps, 0);
        assert_true(outcome.worst_error_s < 0.001);
    }
}

static void a_delay_that_is_made_up_is_no_loss(void **state)
{
    (void)state;
    struct outcome outcome = play(50, 0.9, BLOCKS, 0);
    assert_int_equal(outcome.gaps, 0);
    assert_true(outcome.worst_error_s < 0.001);
}

static void one_lost_transfer_is_found_where_it_was(void **state)
{
    (void)state;
    struct outcome outcome = play(50, 0, MISHAP, BLOCK_S);
    assert_int_equal(outcome.gaps, 1);
    assert_int_equal(outcome.first_gap, MISHAP);
    assert_float_equal(outcome.lost_s, BLOCK_S, 0.007);
    assert_true(outcome.worst_error_s < 0.001);
}

static void a_loss_comes_after_the_transfers_that_queued_up(void **state)
{
    (void)state;
    struct outcome outcome = play(50, 15 * BLOCK_S + 2, MISHAP + 15, 2);
    assert_int_equal(outcome.gaps, 1);
    assert_in_range(outcome.first_gap, MISHAP + 14, MISHAP + 15);
    assert_float_equal(outcome.lost_s, 2, 0.007);
    assert_true(outcome.worst_error_s < 0.001);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(jitter_and_a_poor_crystal_move_no_time),
        cmocka_unit_test(a_delay_that_is_made_up_is_no_loss),
        cmocka_unit_test(one_lost_transfer_is_found_where_it_was),
        cmocka_unit_test(a_loss_comes_after_the_transfers_that_queued_up),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
