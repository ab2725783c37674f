/*
 * Follows a steady tone, and finds it again when it is lost. Times count from the first sample,
 * and frequencies from the centre of the samples. Nothing depends on how they are cut into blocks.
 */
#pragma once

#include <stdint.h>

#include "dsp/reference/finder.h"
#include "dsp/reference/phase_log.h"

struct pilot_state {
    bool searching;      /* it has been lost, or a first search has failed */
    double frequency_hz; /* when last seen; NaN if it never was */
    double amplitude;
};

struct pilot;

/* Returns NULL if memory is short. */
struct pilot *pilot_create(double rate_hz, const struct tone_search *search);
void pilot_destroy(struct pilot *pilot);

void pilot_feed(struct pilot *pilot, const float complex *samples, size_t count);

/* Says that `count` samples are missing here. */
void pilot_skip(struct pilot *pilot, uint64_t count);

struct pilot_state pilot_get_state(const struct pilot *pilot);

/* The mean frequency in a window that lies within a recent burst. NaN if the tone was lost. */
struct estimate pilot_frequency_hz(const struct pilot *pilot, struct interval window,
                                   struct interval burst);

/* The tone's cycles up to a recent time. Where it was not seen, it counts at its last frequency. */
double pilot_cycles(const struct pilot *pilot, double time_s);
