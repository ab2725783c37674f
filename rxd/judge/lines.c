/* The one table of what is worked out from a series of bursts and the operator's marks. */
#include "rxd/judge/lines.h"

#include <string.h>

#include "decoder/schedule.h"

#define SCIENTIFIC  QUANTITY_SCIENTIFIC
#define UNCONFIRMED "C/S T.007 (unconfirmed)"

/* clang-format off */
#define ROW_FOR(waveforms_, name, key_, unit_, description_, decimals_, min, max, source_) \
    [SERIES_##name - QUANTITY_COUNT] = {.key = (key_), .unit = (unit_), \
        .description = (description_), .decimals = (decimals_), .limit = {min, max}, \
        .source = (source_), .waveforms = (waveforms_)}
#define ROW(...)  ROW_FOR(1 << WAVEFORM_GEN1, __VA_ARGS__)
#define BOTH(...) ROW_FOR(1 << WAVEFORM_GEN1 | 1 << WAVEFORM_GEN2, __VA_ARGS__)
#define GEN2(...) ROW_FOR(1 << WAVEFORM_GEN2, __VA_ARGS__, "C/S T.018")

static const struct quantity_info series_quantities[LINE_COUNT - QUANTITY_COUNT] = {
    ROW(NOMINAL_FREQUENCY_HZ, "nominal_frequency_hz", "Hz", "Nominal frequency", 2,
        NAN, NAN, "C/S T.001 2.3.1"),
    ROW(SHORT_TERM_STABILITY, "short_term_stability", "", "Short-term stability", SCIENTIFIC,
        NAN, 2e-9, "C/S T.001 2.3.1"),
    ROW(SLOPE_PER_MIN, "slope_per_min", "/min", "Medium-term slope", SCIENTIFIC,
        -1e-9, 1e-9, "C/S T.001 2.3.1"),
    ROW(STEADY_SLOPE_PER_MIN, "steady_slope_per_min", "/min", "Slope, steady parts", SCIENTIFIC,
        -1e-9, 1e-9, "C/S T.001 4.2"),
    ROW(RAMP_SLOPE_PER_MIN, "ramp_slope_per_min", "/min", "Slope, ramps", SCIENTIFIC,
        -2e-9, 2e-9, "C/S T.001 4.2"),
    ROW(RESIDUAL, "residual", "", "Medium-term residual", SCIENTIFIC,
        NAN, 3e-9, "C/S T.001 2.3.1"),

    ROW(REPETITION_MEAN_S, "repetition_mean_s", "s", "Period, mean", 3,
        PERIOD_MEAN_MIN_S, PERIOD_MEAN_MAX_S, UNCONFIRMED),
    ROW(REPETITION_MIN_S, "repetition_min_s", "s", "Period, smallest", 3,
        PERIOD_MIN_S, PERIOD_MIN_S + PERIOD_EXTREME_S, UNCONFIRMED),
    ROW(REPETITION_MAX_S, "repetition_max_s", "s", "Period, largest", 3,
        PERIOD_MAX_S - PERIOD_EXTREME_S, PERIOD_MAX_S, UNCONFIRMED),
    ROW(REPETITION_SPREAD_S, "repetition_spread_s", "s", "Period, spread", 3,
        PERIOD_MAX_S - PERIOD_MIN_S - 2 * PERIOD_EXTREME_S, NAN, UNCONFIRMED),
    ROW(REPETITION_STDDEV_S, "repetition_stddev_s", "s", "Period, standard deviation", 3,
        PERIOD_STDDEV_MIN_S, PERIOD_STDDEV_MAX_S, UNCONFIRMED),
    BOTH(FIRST_BURST_DELAY_S, "first_burst_delay_s", "s", "First burst delay", 1,
        FIRST_BURST_MIN_S, NAN, "C/S T.001 4.5.6"),
    BOTH(MISSING_BURSTS, "missing_bursts", "", "Missing bursts", 0, NAN, NAN, NULL),

    BOTH(FAULTY_MESSAGES, "faulty_messages", "", "Messages with an error", 0,
        NAN, 0, "C/S T.001 2.2.4, 3"),
    ROW(INVERTED_BURSTS, "inverted_bursts", "", "Bursts of inverted sense", 0,
        NAN, 0, "C/S T.001 2.3.5"),
    BOTH(SELF_TEST_BURSTS, "self_test_bursts", "", "Bursts in one self-test", 0,
        NAN, 1, "C/S T.001 4.5.4"),
    BOTH(STUCK_CARRIERS, "stuck_carriers", "", "Carriers of over 45 s", 0,
        NAN, 0, "C/S T.001 2.3.8"),
    ROW(LIFETIME_H, "lifetime_h", "h", "Operating lifetime", 2, 24, NAN, "C/S T.001 4.5.1"),
    ROW(END_OF_LIFE_POWER_DBM, "end_of_life_power_dbm", "dBm", "Lowest power in that time", 2,
        NAN, NAN, "C/S T.001 2.3.2"),

    ROW(POSITION_ERROR_M, "position_error_m", "m", "Position error", 1,
        NAN, 500, "C/S T.001 4.5.5.3"),
    ROW(ACQUISITION_TIME_S, "acquisition_time_s", "s", "Position acquisition time", 0,
        NAN, 600, "C/S T.001 4.5.5.3"),
    ROW(UPDATE_INTERVAL_S, "update_interval_s", "s", "Position update interval", 0,
        265, NAN, "C/S T.001 4.5.5.4"),
    /* At most 15 minutes to the next attempt, its 90 s, and a period to the next burst. */
    ROW(UPDATE_DELAY_S, "update_delay_s", "s", "Delay to a new position", 0,
        NAN, 900 + 90 + PERIOD_MAX_S, "C/S T.001 4.5.5.4"),
    ROW(LAST_VALID_POSITION_MIN, "last_valid_position_min", "min", "Last valid position held", 1,
        235, 245, "C/S T.001 4.5.5.2"),
    ROW(UNCLEARED_POSITIONS, "uncleared_positions", "", "Positions left after a restart", 0,
        NAN, 0, UNCONFIRMED),
    ROW(RLS_ACKNOWLEDGEMENT_S, "rls_acknowledgement_s", "s", "Return message to its bit", 0,
        NAN, 60, "C/S T.001 4.5.7.4"),
    ROW(RLS_REVERSALS, "rls_reversals", "", "Receipt bits cleared again", 0,
        NAN, 0, "C/S T.001 4.5.7.4"),

    BOTH(PHASE1_INTERVAL_S, "phase1_interval_s", "s", "Phase 1 interval", 3,
        ELT_DT_PHASE1_MIN_S, ELT_DT_PHASE1_MAX_S, "C/S T.001 2.2.1"),
    BOTH(PHASE1_BURSTS, "phase1_bursts", "", "Phase 1 bursts", 0,
        ELT_DT_PHASE1_LAST_BURST, ELT_DT_PHASE1_LAST_BURST, "C/S T.001 2.2.1"),
    BOTH(PHASE2_INTERVAL_S, "phase2_interval_s", "s", "Phase 2 interval", 3,
        ELT_DT_PHASE2_MIN_S, ELT_DT_PHASE2_MAX_S, "C/S T.001 2.2.1"),
    BOTH(PHASE2_BURSTS, "phase2_bursts", "", "Phase 2 bursts", 0,
        ELT_DT_PHASE2_LAST_BURST - ELT_DT_PHASE1_LAST_BURST,
        ELT_DT_PHASE2_LAST_BURST - ELT_DT_PHASE1_LAST_BURST, "C/S T.001 2.2.1"),
    ROW(PHASE2_3LD_DELAY_S, "phase2_3ld_delay_s", "s", "3LD burst delay, phase 2", 3,
        ELT_DT_PHASE2_3LD_DELAY_S - ELT_DT_3LD_DELAY_TOLERANCE_S,
        ELT_DT_PHASE2_3LD_DELAY_S + ELT_DT_3LD_DELAY_TOLERANCE_S, "C/S T.001 2.2.1"),
    ROW(PHASE3_3LD_DELAY_S, "phase3_3ld_delay_s", "s", "3LD burst delay, phase 3", 3,
        ELT_DT_PHASE3_3LD_DELAY_S - ELT_DT_3LD_DELAY_TOLERANCE_S,
        ELT_DT_PHASE3_3LD_DELAY_S + ELT_DT_3LD_DELAY_TOLERANCE_S, "C/S T.001 2.2.1"),
    BOTH(CANCELLATION_DELAY_S, "cancellation_delay_s", "s", "First cancellation delay", 1,
        NAN, CANCELLATION_FIRST_MAX_S, "C/S T.001 3.4"),
    BOTH(CANCELLATION_INTERVAL_S, "cancellation_interval_s", "s", "Cancellation interval", 3,
        CANCELLATION_MIN_S, CANCELLATION_MAX_S, "C/S T.001 3.4"),
    BOTH(CANCELLATION_BURSTS, "cancellation_bursts", "", "Cancellation bursts", 0,
        CANCELLATION_BURSTS, CANCELLATION_BURSTS, "C/S T.001 3.4"),

    GEN2(PHASE2_MIN_S, "phase2_min_s", "s", "Phase 2 interval, smallest", 3,
        GEN2_PHASE2_MIN_S, GEN2_PHASE2_MIN_S + GEN2_EXTREME_S),
    GEN2(PHASE2_MAX_S, "phase2_max_s", "s", "Phase 2 interval, largest", 3,
        GEN2_PHASE2_MAX_S - GEN2_EXTREME_S, GEN2_PHASE2_MAX_S),
    GEN2(PHASE2_STDDEV_S, "phase2_stddev_s", "s", "Phase 2 standard deviation", 3,
        GEN2_STDDEV_MIN_S, NAN),
    GEN2(PHASE3_INTERVAL_S, "phase3_interval_s", "s", "Phase 3 interval", 3,
        GEN2_PHASE3_MIN_S, GEN2_PHASE3_MAX_S),
    GEN2(PHASE3_MIN_S, "phase3_min_s", "s", "Phase 3 interval, smallest", 3,
        GEN2_PHASE3_MIN_S, GEN2_PHASE3_MIN_S + GEN2_EXTREME_S),
    GEN2(PHASE3_MAX_S, "phase3_max_s", "s", "Phase 3 interval, largest", 3,
        GEN2_PHASE3_MAX_S - GEN2_EXTREME_S, GEN2_PHASE3_MAX_S),
    GEN2(PHASE3_STDDEV_S, "phase3_stddev_s", "s", "Phase 3 standard deviation", 3,
        GEN2_STDDEV_MIN_S, NAN),
};
/* clang-format on */

const struct quantity_info *line_info(int line)
{
    return line < QUANTITY_COUNT ? &quantities[line] : &series_quantities[line - QUANTITY_COUNT];
}

int line_find(const char *key)
{
    for (int line = 0; line < LINE_COUNT; line++)
        if (strcmp(line_info(line)->key, key) == 0)
            return line;
    return -1;
}
