/* Turns figures measured by the receiver's own clock and gain into true ones. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "rxd/base/error.h"
#include "rxd/pipeline/stream.h"
#include "rxd/record/record.h"

/* A record is best corrected once the stream has run this far past the end of its burst. */
#define REFERENCE_LOOK_AHEAD_S 1.0

#define REFERENCE_MAX_PPM 300.0
#define PILOT_REACH_PPM   55.0 /* how far from `ppm` the pilot is looked for */

/* A simulated stream is a perfect site, with a locked clock and this calibration of power. */
#define SIMULATED_POWER_OFFSET_DB 57.0

enum reference_clock {
    REFERENCE_CLOCK_INTERNAL,
    REFERENCE_CLOCK_LOCKED,
};

/* NaN stands for what is not given. Uncertainties are half the width of the 95 % interval. */
struct reference_config {
    double ppm; /* positive: the crystal runs fast. Taken out here, and never by the radio */
    enum reference_clock clock;
    double pilot_hz;

    /* How good the reference is: the locked clock, the pilot's source, or else the crystal. */
    double accuracy_ppm;
    double short_term; /* these three as fractions of the carrier */
    double slope_per_min;
    double residual;

    double power_offset_db; /* dBm less dBFS */
    double power_uncertainty_db;
};

/* A receiver about which nothing is known. */
struct reference_config reference_config_default(void);

struct reference_state {
    enum reference_kind kind;
    bool pilot_lost;
    double correction_ppm;
    double pilot_offset_hz; /* where it was last seen, from the centre of the stream; or NaN */
    double pilot_dbfs;      /* and how strong it was */
};

struct reference;

/* Returns NULL, with the reason in `error`, if the pilot is out of view or memory is short. */
struct reference *reference_create(const struct stream *stream,
                                   const struct reference_config *config, struct error *error);
void reference_destroy(struct reference *reference);

/* Takes every sample of the stream, in its format. Without a pilot this costs nothing. */
void reference_feed(struct reference *reference, const void *samples, size_t count);

/* Says that `count` samples are missing here, and that later times include them. 0 at the end. */
void reference_skip(struct reference *reference, uint64_t count);

void reference_get_state(const struct reference *reference, struct reference_state *state);

/*
 * Corrects a record of any waveform, before it is judged. On entry offset_s counts from the start
 * of the stream, and offset_hz and every carrier frequency from its centre, by the receiver's
 * clock. On return they are true, the frequencies are absolute or left out, the uncertainties
 * include the reference's, and power_dbm and `reference` are filled. time_us is not touched,
 * nor is offset_uncertainty_s: what the clock adds to a time grows with the interval.
 */
void reference_correct(const struct reference *reference, struct record *record);
