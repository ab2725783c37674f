/* The one table of what is measured. It drives JSON, CSV, verdicts, the report and the page. */
#pragma once

#include <math.h>
#include <stdbool.h>

enum waveform {
    WAVEFORM_GEN1,
    WAVEFORM_GEN2,
    WAVEFORM_HOMER,
};

enum quantity {
    QUANTITY_FREQUENCY_HZ,
    QUANTITY_FREQUENCY_S2_HZ,
    QUANTITY_FREQUENCY_S3_HZ,
    QUANTITY_PHASE_POSITIVE_RAD,
    QUANTITY_PHASE_NEGATIVE_RAD,
    QUANTITY_RISE_TIME_US,
    QUANTITY_FALL_TIME_US,
    QUANTITY_SYMMETRY,
    QUANTITY_BIT_RATE_BPS,
    QUANTITY_CARRIER_MS,
    QUANTITY_DURATION_MS,
    QUANTITY_POWER_DBFS,
    QUANTITY_POWER_DBM,
    QUANTITY_POWER_RISE_MS,
    QUANTITY_POWER_BEFORE_DBC,
    QUANTITY_MASK_MARGIN_DB,
    QUANTITY_POWER_FALL_MS,
    QUANTITY_FREQUENCY_CHANGE_HZ,
    QUANTITY_CHIP_RATE_CPS,
    QUANTITY_CHIP_DRIFT_CPS_PER_S,
    QUANTITY_PREAMBLE_CHIP_RATE_CPS,
    QUANTITY_PREAMBLE_CHIP_DRIFT_CPS_PER_S,
    QUANTITY_IQ_OFFSET_CHIPS,
    QUANTITY_IQ_IMBALANCE_PERCENT,
    QUANTITY_EVM_PERCENT,

    QUANTITY_HOMER_FREQUENCY_HZ,
    QUANTITY_HOMER_POWER_DBFS,
    QUANTITY_HOMER_POWER_DBM,
    QUANTITY_HOMER_DEPTH_PERCENT,
    QUANTITY_HOMER_LOW_HZ,
    QUANTITY_HOMER_HIGH_HZ,
    QUANTITY_HOMER_RANGE_HZ,
    QUANTITY_HOMER_PERIOD_S,
    QUANTITY_HOMER_DUTY_PERCENT,
    QUANTITY_HOMER_ON_AIR_PERCENT,
    QUANTITY_HOMER_BREAK_S,
    QUANTITY_HOMER_HEARD_S,
    QUANTITY_COUNT,
    QUANTITY_FIRST_OF_HOMER = QUANTITY_HOMER_FREQUENCY_HZ, /* they come after every burst's */
};

/* How an error of the receiver's clock or gain enters a quantity. */
enum quantity_kind {
    QUANTITY_KIND_OTHER,     /* not at all */
    QUANTITY_KIND_FREQUENCY, /* a radio frequency */
    QUANTITY_KIND_TIME,
    QUANTITY_KIND_RATE,
    QUANTITY_KIND_POWER, /* an absolute level */
};

/* Both ends are inside. An open end is NaN. */
struct limit {
    double min;
    double max;
};

#define NO_LIMIT ((struct limit){NAN, NAN})

struct quantity_info {
    const char *key;
    const char *unit; /* empty for a pure number */
    const char *description;
    int decimals;       /* shown to people; QUANTITY_SCIENTIFIC for a tiny fraction */
    struct limit limit; /* of an ordinary beacon; judge_burst() fits it to the burst */
    const char *source; /* of the limit; NULL where there never is one */
    unsigned waveforms; /* a set of 1 << enum waveform */
    enum quantity_kind kind;
    double coarse_above; /* an uncertainty; 0 where it follows from the limit */
};

enum {
    QUANTITY_SCIENTIFIC = -1
};

extern const struct quantity_info quantities[QUANTITY_COUNT];

bool quantity_belongs(const struct quantity_info *info, enum waveform waveform);

bool limit_exists(struct limit limit);

/* Returns what lies inside both. */
struct limit limit_narrowed(struct limit a, struct limit b);
