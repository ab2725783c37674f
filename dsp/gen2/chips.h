/* A burst read chip by chip, with its bits known: what every measurement in time is made from. */
#pragma once

#include "dsp/gen2/chip_filter.h"
#include "dsp/gen2/lock.h"
#include "dsp/measure/estimate.h"

enum {
    CHIPS_ECHO_REACH = 6, /* half chips */
    CHIPS_ECHOES = 2 * CHIPS_ECHO_REACH + 1,
};

struct symbol_reading {
    double phase_rad; /* unwrapped, against the lock's carrier */
    double smooth_rad;
    double amplitudes[GEN2_ARMS];
    double delays[GEN2_ARMS]; /* in chips, as in struct chip_delay */
    double noise;             /* the variance of one chip's amplitude */
};

struct chip_reading {
    struct gen2_lock lock;
    struct gen2_chips sent;

    /* The symbols at full power: not those with a ramp, nor any that were cut off. */
    int first;
    int end;
    struct symbol_reading symbols[GEN2_SYMBOLS];
    double amplitudes[GEN2_ARMS]; /* the means of those */
    double noise;
    double loudest_noise;
    /* What the pulse's shape and the receiver's filters add to a chip from its neighbours. */
    double echoes[GEN2_ARMS][CHIPS_ECHOES];

    float complex values[GEN2_ARMS][GEN2_CHIPS]; /* room to work in */
};

/*
 * Fills in all that follows `lock` and `sent`, from a filter that is tuned to the lock's carrier.
 * Returns false if too little of the burst is there.
 */
bool chips_read(struct chip_reading *reading, const struct chip_filter *filter);

/* Of both arms, as the chip filter passes them. */
static inline double chips_power(const struct chip_reading *reading)
{
    return square(reading->amplitudes[GEN2_I]) + square(reading->amplitudes[GEN2_Q]);
}

/* What its neighbours add to a chip. `levels` points at its own, among I and Q in turn. */
static inline double chips_echo(const struct chip_reading *reading, int arm, const int8_t *levels)
{
    double sum = 0;
    for (int i = 0; i < CHIPS_ECHOES; i++)
        sum += reading->echoes[arm][i] * levels[i - CHIPS_ECHO_REACH];
    return sum;
}
