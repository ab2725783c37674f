/* What is known of a second-generation burst once it has been found. */
#pragma once

#include "dsp/gen2/signal.h"
#include "dsp/measure/baseband.h"

#define GEN2_SAMPLE_RATE_HZ (2 * GEN2_CHIP_RATE_HZ) /* of the chip filter's output: I, Q, I... */

/* How late the chips are, in chips: a polynomial in gen2_progress(), and a constant more for Q. */
struct chip_delay {
    double terms[3];
    double skew;
};

/* Times and frequencies count from the first sample and the centre of a span. */
struct gen2_lock {
    bool self_test;
    bool inverted;  /* I - jQ */
    double start_s; /* of the first chip, but for its delay */
    struct chip_delay delay;
    struct chirp carrier;
    double preamble_power; /* only to compare one lock with another */
};

/* From -0.5 to 0.5 through the burst, at the middle of a symbol. */
static inline double gen2_progress(double symbol)
{
    return (symbol + 0.5) / GEN2_SYMBOLS - 0.5;
}

static inline double chip_delay_at(const struct chip_delay *delay, int arm, double symbol)
{
    double x = gen2_progress(symbol);
    return delay->terms[0] + x * (delay->terms[1] + x * delay->terms[2]) + arm * delay->skew;
}

/* The middle of a chip, which may lie outside the burst. */
static inline double gen2_chip_time_s(const struct gen2_lock *lock, int arm, double chip)
{
    double delay = chip_delay_at(&lock->delay, arm, (chip + 0.5) / GEN2_SYMBOL_CHIPS - 0.5);
    return lock->start_s + (chip + 0.5 + arm * GEN2_Q_DELAY + delay) / GEN2_CHIP_RATE_HZ;
}

/* What brings an arm onto the real axis. */
static inline float complex gen2_arm_turn(bool inverted, int arm)
{
    if (arm == GEN2_I)
        return 1;
    return inverted ? I : -I;
}
