/* A second-generation burst, made from the figures that a perfect tester would read from it. */
#pragma once

#include "dsp/gen2/signal.h"
#include "dsp/modulate/emission.h"
#include "dsp/modulate/power_ramp.h"

enum gen2_pulse {
    GEN2_HALF_SINE,
    GEN2_ROOT_RAISED_COSINE,
    GEN2_SQUARE,
};

struct gen2_shape {
    enum gen2_pulse pulse;
    double chip_rate_cps; /* in the middle of the burst */
    double chip_drift_cps_per_s;
    double iq_offset_chips;
    double iq_imbalance_percent; /* the amplitude of I less that of Q, over their mean */
    double evm_percent;          /* symbols are this much too strong and too weak in turn */
    double duration_ms;          /* between the 90 % power points; chips repeat to fill it */
    double power_rise_ms;        /* 10 % to 90 %; 0 is a step */
    double power_fall_ms;
    double spur_dbc; /* a tone beside the carrier; NaN for none */
    double spur_offset_hz;
    double frequency_step_hz; /* in the middle of the burst */
    bool inverted;            /* I - jQ */
};

/* In the middle of every limit. */
extern const struct gen2_shape GEN2_NOMINAL_SHAPE;

/* Callers use `emission` alone. */
struct gen2_emission {
    struct emission emission;
    struct gen2_shape shape;
    struct gen2_chips chips;
    struct power_ramp rise;
    struct power_ramp fall;
    double gains[GEN2_ARMS];
    double spur; /* an amplitude */
};

/* Makes a burst of GEN2_BITS bits, one a byte. */
void gen2_emission_init(struct gen2_emission *burst, const struct gen2_shape *shape,
                        const uint8_t *bits, bool self_test);
