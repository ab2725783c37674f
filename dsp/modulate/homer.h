/* A swept-tone homer, made from the figures that a perfect tester would read from it. */
#pragma once

#include "dsp/modulate/emission.h"

enum homer_sweep {
    HOMER_SWEEP_DOWN,
    HOMER_SWEEP_UP,
};

enum homer_tone {
    HOMER_TONE_SQUARE,
    HOMER_TONE_SINE,
};

struct homer_shape {
    double low_hz; /* the sweep is straight in frequency */
    double high_hz;
    double period_s;
    enum homer_sweep sweep;
    enum homer_tone tone;
    double depth_percent;
    double duty_percent; /* of a square tone */
};

/* Callers use `emission` alone. Its power is that of the envelope's crest. */
struct homer_emission {
    struct emission emission;
    struct homer_shape shape;
};

/* Makes one stretch on the air, which begins with a sweep. */
void homer_emission_init(struct homer_emission *homer, const struct homer_shape *shape,
                         double duration_s);
