/* The one table of what is measured in each burst. */
#include "rxd/record/quantity.h"

#include <stddef.h>

enum {
    GEN1 = 1 << WAVEFORM_GEN1,
    GEN2 = 1 << WAVEFORM_GEN2,
    HOMER = 1 << WAVEFORM_HOMER,
};

#define NATIONAL "National rules (unconfirmed)"

/* clang-format off */
const struct quantity_info quantities[QUANTITY_COUNT] = {
    [QUANTITY_FREQUENCY_HZ] = {"frequency_hz", "Hz", "Frequency", 2,
        {NAN, NAN}, "C/S T.001 2.3.1; C/S T.018", GEN1 | GEN2, QUANTITY_KIND_FREQUENCY, 0},
    [QUANTITY_FREQUENCY_S2_HZ] = {"frequency_s2_hz", "Hz", "Frequency, window S2", 2,
        {NAN, NAN}, NULL, GEN1, QUANTITY_KIND_FREQUENCY, 0},
    [QUANTITY_FREQUENCY_S3_HZ] = {"frequency_s3_hz", "Hz", "Frequency, window S3", 2,
        {NAN, NAN}, NULL, GEN1, QUANTITY_KIND_FREQUENCY, 0},
    [QUANTITY_PHASE_POSITIVE_RAD] = {"phase_positive_rad", "rad", "Positive phase deviation", 3,
        {1.0, 1.2}, "C/S T.001 2.3.6", GEN1, QUANTITY_KIND_OTHER, 0},
    [QUANTITY_PHASE_NEGATIVE_RAD] = {"phase_negative_rad", "rad", "Negative phase deviation", 3,
        {-1.2, -1.0}, "C/S T.001 2.3.6", GEN1, QUANTITY_KIND_OTHER, 0},
    [QUANTITY_RISE_TIME_US] = {"rise_time_us", "us", "Modulation rise time", 1,
        {50, 250}, "C/S T.001 2.3.6", GEN1, QUANTITY_KIND_TIME, 0},
    [QUANTITY_FALL_TIME_US] = {"fall_time_us", "us", "Modulation fall time", 1,
        {50, 250}, "C/S T.001 2.3.6", GEN1, QUANTITY_KIND_TIME, 0},
    [QUANTITY_SYMMETRY] = {"symmetry", "", "Modulation symmetry", 4,
        {NAN, 0.05}, "C/S T.001 2.3.6", GEN1, QUANTITY_KIND_OTHER, 0},
    [QUANTITY_BIT_RATE_BPS] = {"bit_rate_bps", "bit/s", "Bit rate", 3,
        {396, 404}, "C/S T.001 2.2.4", GEN1, QUANTITY_KIND_RATE, 0},
    [QUANTITY_CARRIER_MS] = {"carrier_ms", "ms", "Unmodulated carrier", 2,
        {158.4, 161.6}, "C/S T.001 2.2.3", GEN1, QUANTITY_KIND_TIME, 0},
    [QUANTITY_DURATION_MS] = {"duration_ms", "ms", "Total transmission time", 2,
        {514.8, 525.2}, "C/S T.001 2.2.2; C/S T.018", GEN1 | GEN2, QUANTITY_KIND_TIME, 0},
    [QUANTITY_POWER_DBFS] = {"power_dbfs", "dBFS", "Received level", 2,
        {NAN, NAN}, NULL, GEN1 | GEN2, QUANTITY_KIND_POWER, 0},
    [QUANTITY_POWER_DBM] = {"power_dbm", "dBm", "Power output", 2,
        {35, 39}, "C/S T.001 2.3.2", GEN1 | GEN2, QUANTITY_KIND_POWER, 0},
    [QUANTITY_POWER_RISE_MS] = {"power_rise_ms", "ms", "Power rise time", 2,
        {NAN, 5}, "C/S T.001 2.3.2; C/S T.018", GEN1 | GEN2, QUANTITY_KIND_TIME, 0},
    [QUANTITY_POWER_BEFORE_DBC] = {"power_before_dbc", "dBc", "Power 1 ms before the burst", 1,
        {NAN, NAN}, "C/S T.001 2.3.2", GEN1, QUANTITY_KIND_OTHER, 0},
    [QUANTITY_MASK_MARGIN_DB] = {"mask_margin_db", "dB", "Margin to the spurious mask", 1,
        {0, NAN}, "C/S T.001 2.3.4; C/S T.018", GEN1 | GEN2, QUANTITY_KIND_OTHER, 3},
    [QUANTITY_POWER_FALL_MS] = {"power_fall_ms", "ms", "Power fall time", 2,
        {NAN, 0.5}, "C/S T.018", GEN2, QUANTITY_KIND_TIME, 0},
    [QUANTITY_FREQUENCY_CHANGE_HZ] = {"frequency_change_hz", "Hz", "Frequency change in 167 ms", 2,
        {NAN, 3}, "C/S T.018", GEN2, QUANTITY_KIND_OTHER, 0},
    [QUANTITY_CHIP_RATE_CPS] = {"chip_rate_cps", "chip/s", "Chip rate", 3,
        {38399.4, 38400.6}, "C/S T.018", GEN2, QUANTITY_KIND_RATE, 0},
    [QUANTITY_CHIP_DRIFT_CPS_PER_S] = {"chip_drift_cps_per_s", "chip/s2", "Chip rate drift", 3,
        {-0.6, 0.6}, "C/S T.018", GEN2, QUANTITY_KIND_OTHER, 0},
    [QUANTITY_PREAMBLE_CHIP_RATE_CPS] = {"preamble_chip_rate_cps", "chip/s",
        "Chip rate, preamble", 3, {38399.4, 38400.6}, "C/S T.018", GEN2, QUANTITY_KIND_RATE, 0},
    [QUANTITY_PREAMBLE_CHIP_DRIFT_CPS_PER_S] = {"preamble_chip_drift_cps_per_s", "chip/s2",
        "Chip rate drift, preamble", 2, {-0.6, 0.6}, "C/S T.018", GEN2, QUANTITY_KIND_OTHER, 0},
    [QUANTITY_IQ_OFFSET_CHIPS] = {"iq_offset_chips", "chip", "I/Q offset", 4,
        {0.49, 0.51}, "C/S T.018", GEN2, QUANTITY_KIND_OTHER, 0},
    [QUANTITY_IQ_IMBALANCE_PERCENT] = {"iq_imbalance_percent", "%", "I/Q amplitude imbalance", 2,
        {-15, 15}, "C/S T.018", GEN2, QUANTITY_KIND_OTHER, 0},
    [QUANTITY_EVM_PERCENT] = {"evm_percent", "%", "Error vector magnitude", 2,
        {NAN, 2.5}, "C/S T.018", GEN2, QUANTITY_KIND_OTHER, 0},

    [QUANTITY_HOMER_FREQUENCY_HZ] = {"homer_frequency_hz", "Hz", "Homer frequency", 1,
        {NAN, NAN}, NATIONAL, HOMER, QUANTITY_KIND_FREQUENCY, 0},
    [QUANTITY_HOMER_POWER_DBFS] = {"homer_power_dbfs", "dBFS", "Homer peak level", 2,
        {NAN, NAN}, NULL, HOMER, QUANTITY_KIND_POWER, 0},
    [QUANTITY_HOMER_POWER_DBM] = {"homer_power_dbm", "dBm", "Homer peak power", 2,
        {14, 20}, NATIONAL, HOMER, QUANTITY_KIND_POWER, 0},
    [QUANTITY_HOMER_DEPTH_PERCENT] = {"homer_depth_percent", "%", "Homer modulation depth", 1,
        {85, 100}, NATIONAL, HOMER, QUANTITY_KIND_OTHER, 0},
    [QUANTITY_HOMER_LOW_HZ] = {"homer_sweep_low_hz", "Hz", "Homer sweep, low tone", 1,
        {300, NAN}, NATIONAL, HOMER, QUANTITY_KIND_RATE, 50},
    [QUANTITY_HOMER_HIGH_HZ] = {"homer_sweep_high_hz", "Hz", "Homer sweep, high tone", 1,
        {NAN, 1600}, NATIONAL, HOMER, QUANTITY_KIND_RATE, 100},
    [QUANTITY_HOMER_RANGE_HZ] = {"homer_sweep_range_hz", "Hz", "Homer sweep, range", 1,
        {700, NAN}, NATIONAL, HOMER, QUANTITY_KIND_RATE, 100},
    [QUANTITY_HOMER_PERIOD_S] = {"homer_sweep_period_s", "s", "Homer sweep, period", 4,
        {0.25, 0.5}, NATIONAL, HOMER, QUANTITY_KIND_TIME, 0},
    [QUANTITY_HOMER_DUTY_PERCENT] = {"homer_duty_percent", "%", "Homer tone duty cycle", 1,
        {33, 55}, NATIONAL, HOMER, QUANTITY_KIND_OTHER, 0},
    [QUANTITY_HOMER_ON_AIR_PERCENT] = {"homer_on_air_percent", "%", "Homer time on the air", 2,
        {NAN, NAN}, NULL, HOMER, QUANTITY_KIND_OTHER, 0},
    [QUANTITY_HOMER_BREAK_S] = {"homer_break_s", "s", "Homer longest break", 3,
        {NAN, 2}, NATIONAL, HOMER, QUANTITY_KIND_TIME, 0},
    [QUANTITY_HOMER_HEARD_S] = {"homer_heard_s", "s", "Homer heard for", 2,
        {NAN, NAN}, NULL, HOMER, QUANTITY_KIND_TIME, 0},
};
/* clang-format on */

bool quantity_belongs(const struct quantity_info *info, enum waveform waveform)
{
    return info->waveforms & (1U << waveform);
}

bool limit_exists(struct limit limit)
{
    return !isnan(limit.min) || !isnan(limit.max);
}

struct limit limit_narrowed(struct limit a, struct limit b)
{
    return (struct limit){fmax(a.min, b.min), fmin(a.max, b.max)};
}
