/* A first-generation burst, made from the figures that a perfect tester would read from it. */
#pragma once

#include "dsp/gen1/burst.h"
#include "dsp/modulate/emission.h"

struct gen1_shape {
    double phase_positive_rad; /* above 0 */
    double phase_negative_rad; /* below 0 */
    double rise_time_us;       /* between 0.9 of each level, T.001 figure 2.6; 0 is a step */
    double fall_time_us;
    double symmetry; /* T.001 figure 2.7; above 0 the positive half-bit is the longer one */
    double bit_rate_bps;
    double carrier_ms;       /* rising 90 % power point to the middle of the first edge */
    double duration_ms;      /* rising to falling 90 % power point; NaN to end with the last bit */
    double power_rise_ms;    /* 10 % to 90 %, and the same on the way down; 0 is a step */
    double power_before_dbc; /* carrier that leaks out just before the burst; NaN for none */
    double spur_dbc;         /* a tone beside the carrier; NaN for none */
    double spur_offset_hz;
    double frequency_step_hz; /* window S3 less window S2, which sets the short-term stability */
    bool inverted;            /* a 1 starts with the negative level */
};

/* In the middle of every limit for an ordinary beacon. */
extern const struct gen1_shape GEN1_NOMINAL_SHAPE;

/* Callers use `emission` alone. */
struct gen1_emission {
    struct emission emission;
    struct gen1_shape shape;
    int half_bit_count;
    bool is_positive[2 * GEN1_LONG_BITS];
    double half_bit_s;
    double first_bit_s;
    double duration_s;
    double leak; /* amplitudes */
    double spur;
    struct gen1_edge {
        double length_s;
        double delay_s; /* of its middle, after the bit clock */
    } rising, falling;
};

/*
 * Makes a burst of `bit_count` bits, one a byte, from 1 to GEN1_LONG_BITS. Returns false if the
 * edges are so slow or so displaced that they would run into each other.
 */
bool gen1_emission_init(struct gen1_emission *burst, const struct gen1_shape *shape,
                        const uint8_t *bits, int bit_count);
