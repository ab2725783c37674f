/* The one table of what is worked out from a series of bursts and the operator's marks. */
#pragma once

#include "rxd/record/quantity.h"

/* Numbered on from enum quantity, so that one index names any line of a report. */
enum series_quantity {
    SERIES_NOMINAL_FREQUENCY_HZ = QUANTITY_COUNT,
    SERIES_SHORT_TERM_STABILITY,
    SERIES_SLOPE_PER_MIN,
    SERIES_STEADY_SLOPE_PER_MIN,
    SERIES_RAMP_SLOPE_PER_MIN,
    SERIES_RESIDUAL,

    SERIES_REPETITION_MEAN_S,
    SERIES_REPETITION_MIN_S,
    SERIES_REPETITION_MAX_S,
    SERIES_REPETITION_SPREAD_S,
    SERIES_REPETITION_STDDEV_S,
    SERIES_FIRST_BURST_DELAY_S,
    SERIES_MISSING_BURSTS,

    SERIES_FAULTY_MESSAGES,
    SERIES_INVERTED_BURSTS,
    SERIES_LIFETIME_H,
    SERIES_END_OF_LIFE_POWER_DBM,

    SERIES_POSITION_ERROR_M,
    SERIES_ACQUISITION_TIME_S,
    SERIES_UPDATE_INTERVAL_S,
    SERIES_UPDATE_DELAY_S,
    SERIES_LAST_VALID_POSITION_MIN,
    SERIES_UNCLEARED_POSITIONS,
    SERIES_RLS_ACKNOWLEDGEMENT_S,
    SERIES_RLS_REVERSALS,

    SERIES_PHASE1_INTERVAL_S,
    SERIES_PHASE1_BURSTS,
    SERIES_PHASE2_INTERVAL_S,
    SERIES_PHASE2_BURSTS,
    SERIES_PHASE2_3LD_DELAY_S,
    SERIES_PHASE3_3LD_DELAY_S,
    SERIES_CANCELLATION_DELAY_S,
    SERIES_CANCELLATION_INTERVAL_S,
    SERIES_CANCELLATION_BURSTS,

    LINE_COUNT,
};

/* `line` is an enum quantity or an enum series_quantity. */
const struct quantity_info *line_info(int line);

/* Returns the line that has this key, or -1. */
int line_find(const char *key);
