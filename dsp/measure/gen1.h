/* Runs every estimator on a first-generation burst. All figures are by the receiver's clock. */
#pragma once

#include "dsp/gen1/burst.h"
#include "dsp/measure/estimate.h"
#include "dsp/measure/scene.h"
#include "dsp/samples.h"
#include "dsp/trace.h"

/* Times count from the span's first sample, and frequencies from its centre. */
struct gen1_reading {
    double cn0_dbhz;
    double offset_hz;
    double bandwidth_hz; /* from the carrier to the nearer end of what the capture passes */
    bool broken;         /* the phase jumps, the power drops out, or the bits do not fit */
    bool wandering;      /* the phase is too restless to carry from the carrier into the bits */
    bool disturbed;      /* other signals count for more than the noise */
    bool whole_band;     /* the whole mask was in view */

    struct estimate start_s; /* the rising 90 % power point */
    struct estimate frequency_s1_hz;
    struct estimate frequency_s2_hz;
    struct estimate frequency_s3_hz;
    struct estimate phase_positive_rad;
    struct estimate phase_negative_rad;
    struct estimate rise_s;
    struct estimate fall_s;
    struct estimate symmetry;
    struct estimate bit_rate_bps;
    struct estimate carrier_s;
    struct estimate duration_s;
    struct estimate power_dbfs;
    struct estimate power_rise_s;
    struct estimate power_before_dbc;
    struct estimate mask_margin_db;
};

struct gen1_meter;

/* For spans of up to `longest_s` at `rate_hz`. Returns NULL if memory is short. */
struct gen1_meter *gen1_meter_create(double rate_hz, double longest_s);
void gen1_meter_destroy(struct gen1_meter *meter);

/* Replaces `traces`. What cannot be measured is NaN. */
struct gen1_reading gen1_meter_read(struct gen1_meter *meter, const struct span *span,
                                    const struct gen1_lock *lock, const struct scene *scene,
                                    struct traces *traces);
