/* The burst record: one shape for scan, the log, HTTP, events, MQTT and hooks. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

#include "rxd/base/utc.h"
#include "rxd/record/quantity.h"

enum {
    RECORD_MAX_BITS = 250,
    RECORD_SITE_SIZE = 64,
    RECORD_STRETCH_SIZE = 24,
};

enum record_status {
    RECORD_DECODED,   /* every protected field is trusted */
    RECORD_PARTIAL,   /* only the first is */
    RECORD_UNDECODED, /* a burst was seen, but no message can be trusted */
};

/* In order of badness, so that the worst of several is their maximum. */
enum verdict {
    VERDICT_NOT_JUDGED,
    VERDICT_PASS,
    VERDICT_MARGINAL,
    VERDICT_FAIL,
};

/* Why a figure is missing, wide or unjudged. A record holds a set of these. */
enum caveat {
    CAVEAT_OVERLOAD = 1 << 0,
    CAVEAT_NARROW_CAPTURE = 1 << 1,
    CAVEAT_NEIGHBOUR = 1 << 2,
    CAVEAT_SAMPLES_LOST = 1 << 3,
    CAVEAT_START_MISSED = 1 << 4,
    CAVEAT_END_MISSED = 1 << 5,
    CAVEAT_AUDIO = 1 << 6,
    CAVEAT_CLOCK_UNSYNCHRONISED = 1 << 7,
    CAVEAT_PILOT_LOST = 1 << 8,
    CAVEAT_UNSTEADY_CARRIER = 1 << 9,
    CAVEAT_WEAK = 1 << 10,
    CAVEAT_SENSE_UNKNOWN = 1 << 11,
    CAVEAT_UNSURE_BITS = 1 << 12,
    CAVEAT_ON_CENTRE = 1 << 13,
    CAVEAT_TOO_BRIEF = 1 << 14,
};

/* Why a burst fails, other than by a measurement. A record holds a set of these. */
enum fault {
    FAULT_MESSAGE = 1 << 0,
    FAULT_UNDECODABLE = 1 << 1,
    FAULT_INVERTED = 1 << 2,
};

/* What the receiver's frequencies and times rest on. */
enum reference_kind {
    REFERENCE_NONE,
    REFERENCE_STATED, /* figures in the settings file */
    REFERENCE_PILOT,
    REFERENCE_LOCKED,
};

/* Here and in the record, NaN stands for what is not known. */
struct measurement {
    double value;
    double uncertainty; /* half the width of the 95 % interval */
    double limit_min;
    double limit_max;
    enum verdict verdict;
};

/* What a series of records needs to know about the clock that measured them. */
struct record_reference {
    enum reference_kind kind;
    double correction_ppm; /* already taken out of every figure */
    /* Uncertainty in Hz of each frequency from noise alone, without what all bursts share. */
    double frequency_noise_hz;
    /* What the reference itself may add to a series' figures, as fractions of the carrier. */
    double short_term;
    double slope_per_min;
    double residual;
    double power_offset_db; /* dBm less dBFS */
};

struct record {
    int64_t id; /* 0 until logged */
    char site[RECORD_SITE_SIZE];
    bool simulated;
    bool replayed; /* from a file */

    int64_t time_us; /* UTC of the rising 90 % power point, or TIME_UNKNOWN */
    double offset_s; /* the same instant, from the start of the stream */
    double offset_uncertainty_s;
    /* Names a stretch of unbroken reception. Only within one is a difference of offset_s true. */
    char stretch[RECORD_STRETCH_SIZE];

    enum waveform waveform;
    enum record_status status;
    int bit_count;                 /* of `bits`; 0 when undecoded */
    uint8_t bits[RECORD_MAX_BITS]; /* after correction, sync included; one a byte */
    int raw_bit_count;
    uint8_t raw_bits[RECORD_MAX_BITS]; /* as received */
    /* Set where a received bit was too strong to be the channel's error: the beacon sent it so. */
    uint8_t raw_bit_is_sure[RECORD_MAX_BITS];
    int corrected_bits;
    int combined_bursts;  /* 0 unless the message needed the soft bits of several */
    bool inverted;        /* the modulation sense */
    bool self_test_codes; /* second generation: spread by the self-test sequences */
    bool sweeps_up;       /* a homer's tone. Its record has no bits, and stays undecoded */

    double cn0_dbhz;
    double offset_hz; /* the carrier, from the centre of the stream */
    unsigned caveats;
    struct record_reference reference;
    struct measurement measurements[QUANTITY_COUNT];
    unsigned faults;
    enum verdict verdict;
};

struct message;

/* Makes a record in which nothing is known. */
void record_init(struct record *record);

/* Reads the record's bits. Returns false if none can be trusted: then only the findings count. */
bool record_message(const struct record *record, struct message *message);

/* Whether `inverted` means anything. Half of all discriminators and sound cards turn sound over. */
bool record_has_sense(const struct record *record);

static inline enum verdict verdict_worst(enum verdict a, enum verdict b)
{
    return a > b ? a : b;
}
