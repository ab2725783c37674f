/* Finds first-generation bursts in the sound of an FM receiver, one short stretch at a time. */
#pragma once

#include "dsp/gen1/soft.h"
#include "dsp/history.h"

#define AUDIO_STRETCH_S 0.15 /* in which one call looks for a first bit */
#define AUDIO_AHEAD_S   0.62 /* what it reads, from the stretch's start */

struct audio_burst {
    double
        first_bit_s; /* late by the delay of the receiver's filters, up to a millisecond or two */
    double bit_rate_bps;
    double bit_rate_uncertainty_bps;
    struct gen1_soft soft; /* the sense cannot be known, as sound has no fixed polarity */
};

struct audio_demodulator;

/* Returns NULL if memory ran out. */
struct audio_demodulator *audio_demodulator_create(double rate_hz);
void audio_demodulator_destroy(struct audio_demodulator *demodulator);

/* Returns true if something like a sync word starts in the stretch that begins at `from_s`. */
bool audio_demodulate(struct audio_demodulator *demodulator, const struct history *history,
                      double from_s, struct audio_burst *burst);
