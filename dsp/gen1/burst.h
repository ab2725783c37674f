/* The first-generation burst: a plain carrier, then biphase-L bits on its phase (C/S T.001). */
#pragma once

#include <stdbool.h>
#include <stdint.h>

/* C/S T.012 */
#define BEACON_BAND_LOW_HZ  406.0e6
#define BEACON_BAND_HIGH_HZ 406.1e6

#define GEN1_CARRIER_S     0.160 /* T.001 2.2.3 */
#define GEN1_BIT_RATE_BPS  400.0 /* T.001 2.2.4 */
#define GEN1_DEVIATION_RAD 1.1   /* T.001 2.3.6 */

enum {
    GEN1_BIT_SYNC_BITS = 15, /* T.001 2.2.4.1 */
    GEN1_SYNC_BITS = 24,     /* T.001 2.2.4.2 */
    GEN1_SHORT_BITS = 112,   /* T.001 2.2.4 */
    GEN1_LONG_BITS = 144,    /* T.001 2.2.4 */
};

/* Bits 1-24, T.001 2.2.4.1 and 2.2.4.2. */
#define GEN1_SYNC_NORMAL    0xFFFE2Fu
#define GEN1_SYNC_SELF_TEST 0xFFFED0u

/* Bit `index` of the sync, counted from 0, as +1 or -1. */
static inline int gen1_sync_sign(bool self_test, int index)
{
    unsigned sync = self_test ? GEN1_SYNC_SELF_TEST : GEN1_SYNC_NORMAL;
    return sync >> (GEN1_SYNC_BITS - 1 - index) & 1 ? 1 : -1;
}

/*
 * What the demodulator knows of a burst, and the measurements refine. Times count from the first
 * sample of the span that goes with it, and frequencies from its centre. The figures are only as
 * good as decoding needs: about 0.1 ms at each bit, 1 Hz and 2 ms at each end.
 */
struct gen1_lock {
    double carrier_start_s; /* power comes on; 0 if it was on already */
    double end_s;           /* power goes off, or the span ends */
    double first_bit_s;     /* NaN if there is no modulation */
    double bit_rate_bps;
    double offset_hz; /* at carrier_start_s */
    double drift_hz_per_s;
    double cn0_dbhz;
    bool inverted;                /* a 1 starts with a phase lag: the opposite of T.001 2.3.5 */
    int bit_count;                /* those that were on the air; 0 if there is no modulation */
    uint8_t bits[GEN1_LONG_BITS]; /* one a byte: our best belief of what was on the air */
};
