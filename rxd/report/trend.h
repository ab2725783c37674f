/* The figures that are followed burst by burst, for the report's plots and for the page. */
#pragma once

#include "rxd/judge/series.h"

struct trend {
    const struct quantity_info *quantity;
    double value;
    struct limit limit;
};

enum trend_kind {
    TREND_FREQUENCY,
    TREND_NOMINAL_FREQUENCY,
    TREND_SHORT_TERM,
    TREND_SLOPE,
    TREND_RESIDUAL,
    TREND_POWER_DBM,
    TREND_POWER_DBFS,
    TREND_PERIOD,
    TREND_COUNT,
};

/* One figure at one burst. The value is NaN where it is not known. */
struct trend trend_at(const struct series *series, const struct series_burst *burst,
                      enum trend_kind kind);
