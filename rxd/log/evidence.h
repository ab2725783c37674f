/* The traces and samples that the log keeps for its latest records. */
#pragma once

#include <complex.h>
#include <stddef.h>

#include "rxd/log/log.h"

/*
 * Gives a record's traces as JSON for the caller to free, or NULL if none are kept:
 * {"traces": {NAME: {"x_unit", "y_unit", "x_start", "x_step", "y", "marks": [{"label", "x",
 * "y"}]}}}
 */
bool log_get_traces(struct log *log, int64_t record_id, char **json, struct error *error);

struct log_samples {
    float complex *samples; /* for the caller to free; NULL if none are kept */
    size_t count;
    double rate_hz;
    double center_hz; /* NaN if not known */
    int64_t start_us; /* or TIME_UNKNOWN */
};

bool log_get_samples(struct log *log, int64_t record_id, struct log_samples *samples,
                     struct error *error);
