/*
 * The level of the noise around the second-generation carrier, in slots of about 25 ms. It leaves
 * narrow signals out, so a burst shows as a rise and a carrier does not.
 */
#pragma once

#include "dsp/history.h"

/* A burst of this C/N0, in Hz, doubles the level. */
#define RADIOMETER_WIDTH_HZ 54e3
/* It looks this far to each side of the carrier. */
#define RADIOMETER_REACH_HZ 22e3

struct slot {
    double level;     /* the natural logarithm of a power */
    int narrow_parts; /* how many parts of the width were left out */
};

struct radiometer;

/* Returns NULL if memory ran out. */
struct radiometer *radiometer_create(double rate_hz, double carrier_hz);
void radiometer_destroy(struct radiometer *radiometer);

int64_t radiometer_slot_samples(const struct radiometer *radiometer);

/* The standard deviation of a slot's level in white noise. */
double radiometer_sigma(const struct radiometer *radiometer);

struct slot radiometer_read(struct radiometer *radiometer, const struct history *history,
                            int64_t number);
