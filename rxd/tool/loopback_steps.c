/* The table of the loopback's steps. Their values follow from the limits in the tables of lines. */
#include "rxd/tool/loopback_steps.h"

#include "decoder/schedule.h"
#include "dsp/gen2/signal.h"
#include "rxd/tool/loopback_link.h"

/* Of a hundred true figures, five miss their 95 % interval, and none misses twice that. */
#define COVERAGE 2.0

#define MASK_AT_SPUR_DBC      (-35.0) /* 18 kHz off the carrier, C/S T.001 2.3.4 */
#define GEN2_MASK_AT_SPUR_DBC (-40.0) /* 60 kHz off, C/S T.018 */
#define QUICK_SERIES          .bursts = SCHEDULE_WINDOW, .argument = "--period=0.8", .need = NEEDS_CLOCK

/* clang-format off */
static const struct sweep gen1_sweeps[] = {
    {QUANTITY_FREQUENCY_HZ, "--frequency", .allowance = 1e-3, .need = NEEDS_CLOCK},
    {QUANTITY_PHASE_POSITIVE_RAD, "--phase-positive", .allowance = 1e-5},
    {QUANTITY_PHASE_NEGATIVE_RAD, "--phase-negative", .allowance = 1e-5},
    {QUANTITY_RISE_TIME_US, "--rise-us", .allowance = 0.2},
    {QUANTITY_FALL_TIME_US, "--fall-us", .allowance = 0.2},
    {QUANTITY_SYMMETRY, "--symmetry", .allowance = 2e-5},
    {QUANTITY_BIT_RATE_BPS, "--bit-rate", .allowance = 1e-3},
    {QUANTITY_CARRIER_MS, "--carrier-ms", .allowance = 1e-3},
    /* A faster bit rate makes room for a short burst. */
    {QUANTITY_DURATION_MS, "--duration-ms", .allowance = 1e-3, .argument = "--bit-rate=410"},
    {QUANTITY_POWER_DBFS, "--power-dbfs", .offset = LINK_NOMINAL_DBFS, .span = 10,
     .from_nominal = true},
    {QUANTITY_POWER_DBM, "--power-dbfs", .offset = -LINK_FULL_SCALE_DBM, .need = NEEDS_LEVEL},
    {QUANTITY_POWER_RISE_MS, "--power-rise-ms", .allowance = 1e-3},
    {QUANTITY_POWER_BEFORE_DBC, "--power-before-dbc", .span = 10},
    /* The burst's own sidebands add to the tone. */
    {QUANTITY_MASK_MARGIN_DB, "--spur-dbc", .scale = -1, .offset = MASK_AT_SPUR_DBC, .span = 7,
     .allowance = 0.3},
    {SERIES_SHORT_TERM_STABILITY, "--short-term-ppb", .scale = 1e9, QUICK_SERIES},
    {SERIES_SLOPE_PER_MIN, "--drift-ppb", .scale = 1e9, QUICK_SERIES},
    {SERIES_RESIDUAL, "--residual-ppb", .scale = 1e9, QUICK_SERIES},
    {SERIES_REPETITION_MEAN_S, "--period", .bursts = 2},
    {0},
};

static const struct sweep gen2_sweeps[] = {
    {QUANTITY_FREQUENCY_HZ, "--frequency", .allowance = 1e-3, .need = NEEDS_CLOCK},
    {QUANTITY_FREQUENCY_CHANGE_HZ, "--short-term-ppb", .scale = 1e9 / GEN2_CARRIER_HZ,
     .need = NEEDS_CLOCK},
    {QUANTITY_CHIP_RATE_CPS, "--chip-rate", .need = NEEDS_CLOCK},
    {QUANTITY_CHIP_DRIFT_CPS_PER_S, "--chip-drift", .need = NEEDS_NOTHING},
    {QUANTITY_PREAMBLE_CHIP_RATE_CPS, "--chip-rate", .need = NEEDS_CLOCK},
    {QUANTITY_PREAMBLE_CHIP_DRIFT_CPS_PER_S, "--chip-drift", .need = NEEDS_NOTHING},
    {QUANTITY_IQ_OFFSET_CHIPS, "--iq-offset", .need = NEEDS_NOTHING},
    {QUANTITY_IQ_IMBALANCE_PERCENT, "--iq-imbalance", .need = NEEDS_NOTHING},
    {QUANTITY_EVM_PERCENT, "--evm", .need = NEEDS_NOTHING},
    {QUANTITY_DURATION_MS, "--duration-ms", .allowance = 1e-3},
    {QUANTITY_POWER_DBFS, "--power-dbfs", .offset = LINK_NOMINAL_DBFS, .span = 10,
     .from_nominal = true},
    {QUANTITY_POWER_RISE_MS, "--power-rise-ms", .allowance = 1e-3},
    {QUANTITY_POWER_FALL_MS, "--power-fall-ms", .allowance = 1e-3},
    /* Root-raised-cosine chips leave the tone alone out there. */
    {QUANTITY_MASK_MARGIN_DB, "--spur-dbc", .scale = -1, .offset = GEN2_MASK_AT_SPUR_DBC,
     .span = 4, .argument = "--spur-offset=60k"},
    {0},
};
/* clang-format on */

const struct sweep *const sweeps[] = {[WAVEFORM_GEN1] = gen1_sweeps, [WAVEFORM_GEN2] = gen2_sweeps};

int sweep_values(const struct sweep *sweep, struct limit limit, double values[SWEEP_MAX_STEPS])
{
    double span = limit.max - limit.min;
    double beyond = isnan(span) ? 0.2 : 0.1;
    const double places[SWEEP_MAX_STEPS] = {-beyond, 0.1, 0.5, 0.9, 1 + beyond};
    if (isnan(span))
        span = sweep->span > 0 ? sweep->span : fabs(fmax(limit.min, limit.max));
    double low = isnan(limit.min) ? limit.max - span : limit.min;

    int count = 0;
    for (int i = 0; i < SWEEP_MAX_STEPS; i++) {
        bool is_past_an_open_end =
            (places[i] < 0 && isnan(limit.min)) || (places[i] > 1 && isnan(limit.max));
        if (!is_past_an_open_end && !(places[i] > 1 && sweep->from_nominal))
            values[count++] = low + places[i] * span;
    }
    return count;
}

static void conclude(struct sweep_step *step, enum verdict verdict, const char *note)
{
    step->site = verdict;
    step->note = note;
}

void sweep_step_judge(struct sweep_step *step)
{
    const struct measurement *measured = &step->measured;
    double allowed = COVERAGE * measured->uncertainty + step->sent_uncertainty;
    bool has_limit = limit_exists((struct limit){measured->limit_min, measured->limit_max});
    bool is_lawful = !(step->sent < measured->limit_min || step->sent > measured->limit_max);
    if (isnan(measured->value))
        conclude(step, VERDICT_NOT_JUDGED, "not measured");
    else if (isnan(allowed))
        conclude(step, VERDICT_NOT_JUDGED, "the receiver states no uncertainty");
    else if (fabs(measured->value - step->sent) > allowed)
        conclude(step, VERDICT_FAIL, "off by more than twice the stated uncertainty");
    else if (has_limit && measured->verdict == VERDICT_NOT_JUDGED)
        conclude(step, VERDICT_NOT_JUDGED, "too uncertain to judge a beacon");
    else if (measured->verdict == (is_lawful ? VERDICT_FAIL : VERDICT_PASS))
        conclude(step, VERDICT_NOT_JUDGED, "too near the limit for this site to tell");
    else
        conclude(step, VERDICT_PASS, NULL);
}
