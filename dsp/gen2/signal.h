/* The second-generation signal: direct-sequence spread OQPSK, C/S T.018 section 2. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

#define GEN2_CARRIER_HZ   406.05e6
#define GEN2_CHIP_RATE_HZ 38400.0 /* on each arm */
#define GEN2_BURST_S      1.0
#define GEN2_Q_DELAY      0.5 /* chips */
#define GEN2_ROLL_OFF     0.8 /* of a root-raised-cosine chip; provisional */

/* A symbol is one bit on each arm. */
enum {
    GEN2_CHIPS = 38400,
    GEN2_SYMBOL_CHIPS = 256,
    GEN2_SYMBOLS = GEN2_CHIPS / GEN2_SYMBOL_CHIPS,
    GEN2_PREAMBLE_SYMBOLS = 25,
    GEN2_PREAMBLE_CHIPS = GEN2_PREAMBLE_SYMBOLS * GEN2_SYMBOL_CHIPS,
    GEN2_BITS = 2 * (GEN2_SYMBOLS - GEN2_PREAMBLE_SYMBOLS),
    GEN2_RRC_REACH = 4, /* chips from its middle, beyond which that pulse is 55 dB down */
};

#define GEN2_SYMBOL_S (GEN2_SYMBOL_CHIPS / GEN2_CHIP_RATE_HZ)

enum gen2_arm {
    GEN2_I,
    GEN2_Q,
    GEN2_ARMS,
};

/* The levels of a burst's chips, each +1 or -1. */
struct gen2_chips {
    int8_t levels[GEN2_ARMS][GEN2_CHIPS];
};

/* Spreads GEN2_BITS bits, one a byte. With NULL for `bits` it gives the bare sequences. */
void gen2_spread(struct gen2_chips *chips, bool self_test, const uint8_t *bits);

/* The root-raised-cosine pulse of unit energy, `chips` from its middle. */
double gen2_rrc(double chips);
