/* From a channel in which a tone has come on, to the burst's soft bits and its rough figures. */
#pragma once

#include "dsp/detect/spectrogram.h"
#include "dsp/gen1/soft.h"

enum {
    GEN1_CHANNEL_LEAD_HOPS = 5 /* how long before the tone was seen its channel must start */
};

struct gen1_burst {
    struct gen1_lock lock; /* times count in the stream, and frequencies in the band */
    struct gen1_soft soft; /* has no bits if the carrier was never modulated */
    double power;          /* 1 is full scale */
};

struct gen1_demodulator;

/* Returns NULL if memory ran out. */
struct gen1_demodulator *gen1_demodulator_create(void);
void gen1_demodulator_destroy(struct gen1_demodulator *demodulator);

/* Where to put the channel before each run. */
struct channel *gen1_demodulator_channel(struct gen1_demodulator *demodulator);

/* Returns false if the channel holds neither bits nor a strong carrier of a burst's length. */
bool gen1_demodulate(struct gen1_demodulator *demodulator, double noise_per_hz,
                     struct gen1_burst *burst);
