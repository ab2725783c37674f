#include "rxd/pipeline/gen2_figures.h"

#include <stddef.h>

#define WEAK_DBHZ 60.0 /* below this, figures begin to be too coarse to judge */
#define UNJUDGED  NAN

static const struct figure {
    enum quantity quantity;
    size_t offset;  /* in struct gen2_reading */
    double scale;   /* to the quantity's unit */
    double clipped; /* the uncertainty that clipping adds */
    double narrow;  /* and a capture that cuts or folds the spectrum */
} figures[] = {
#define AT(member) offsetof(struct gen2_reading, member)
    {QUANTITY_FREQUENCY_HZ, AT(modulation.frequency_hz), 1, 0.02, 0},
    {QUANTITY_FREQUENCY_CHANGE_HZ, AT(modulation.frequency_change_hz), 1, 0.2, 0},
    {QUANTITY_CHIP_RATE_CPS, AT(modulation.burst.rate_cps), 1, 0.02, 0.05},
    {QUANTITY_CHIP_DRIFT_CPS_PER_S, AT(modulation.burst.drift_cps_per_s), 1, 0.1, 0.3},
    {QUANTITY_PREAMBLE_CHIP_RATE_CPS, AT(modulation.preamble.rate_cps), 1, 0.1, 0.2},
    {QUANTITY_PREAMBLE_CHIP_DRIFT_CPS_PER_S, AT(modulation.preamble.drift_cps_per_s), 1, 2, 2},
    {QUANTITY_IQ_OFFSET_CHIPS, AT(modulation.iq_offset_chips), 1, UNJUDGED, 0.003},
    {QUANTITY_IQ_IMBALANCE_PERCENT, AT(modulation.iq_imbalance_percent), 1, UNJUDGED, 1},
    {QUANTITY_EVM_PERCENT, AT(modulation.evm_percent), 1, UNJUDGED, 0.3},
    {QUANTITY_DURATION_MS, AT(duration_s), 1e3, UNJUDGED, 0},
    {QUANTITY_POWER_DBFS, AT(power_dbfs), 1, UNJUDGED, 0.5},
    {QUANTITY_POWER_RISE_MS, AT(start.length_s), 1e3, UNJUDGED, 0},
    {QUANTITY_POWER_FALL_MS, AT(end.length_s), 1e3, UNJUDGED, 0},
    {QUANTITY_MASK_MARGIN_DB, AT(mask_margin_db), 1, UNJUDGED, UNJUDGED},
#undef AT
};

static unsigned caveats_of(const struct gen2_reading *reading)
{
    return (reading->whole_mask ? 0 : CAVEAT_NARROW_CAPTURE) |
           (reading->disturbed ? CAVEAT_NEIGHBOUR : 0) |
           (reading->start.missed ? CAVEAT_START_MISSED : 0) |
           (reading->end.missed ? CAVEAT_END_MISSED : 0) |
           (reading->cn0_dbhz < WEAK_DBHZ ? CAVEAT_WEAK : 0);
}

void gen2_figures_fill(struct record *record, const struct gen2_reading *reading)
{
    /* Samples lost at an end only shorten a burst. Lost inside it, they falsify anything. */
    unsigned cut = CAVEAT_START_MISSED | CAVEAT_END_MISSED;
    bool torn = (record->caveats & (CAVEAT_SAMPLES_LOST | cut)) == CAVEAT_SAMPLES_LOST;
    record->caveats |= caveats_of(reading);
    for (size_t i = 0; i < sizeof figures / sizeof *figures; i++) {
        const struct figure *figure = &figures[i];
        const struct estimate *estimate = (const void *)((const char *)reading + figure->offset);
        if (!estimate_exists(*estimate))
            continue;
        double uncertainty = SIGMAS_IN_95 * estimate->sigma * figure->scale +
                             (record->caveats & CAVEAT_OVERLOAD ? figure->clipped : 0) +
                             (record->caveats & CAVEAT_NARROW_CAPTURE ? figure->narrow : 0);
        record->measurements[figure->quantity].value = estimate->value * figure->scale;
        record->measurements[figure->quantity].uncertainty =
            isfinite(uncertainty) && !torn ? uncertainty : UNJUDGED;
    }

    record->cn0_dbhz = reading->cn0_dbhz;
    record->offset_hz = reading->modulation.frequency_hz.value;
    record->reference.frequency_noise_hz = record->measurements[QUANTITY_FREQUENCY_HZ].uncertainty;
    if (estimate_exists(reading->start.time_s)) {
        record->offset_s = reading->start.time_s.value;
        record->offset_uncertainty_s = SIGMAS_IN_95 * reading->start.time_s.sigma;
    }
}
