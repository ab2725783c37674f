/*
 * A 95 % interval misses one reading in forty on each side, so among hundreds of weak bursts a good
 * beacon has some that fail. This tells those from failures that noise cannot explain.
 */
#include "rxd/judge/parts.h"

#define MISSED_SHARE 0.025
#define UNLIKELY     0.001 /* that noise takes any one of a line's readings so far out */

static bool fails_by_chance(const struct series *series, const struct series_burst *bursts,
                            size_t count, enum quantity quantity)
{
    int weak = 0;
    int failed = 0;
    double worst_sigmas = 0;
    for (const struct series_burst *burst = bursts; burst < bursts + count; burst++) {
        struct measurement reading = series_measurement(series, burst->record, quantity);
        bool is_weak = burst->record->caveats & CAVEAT_WEAK;
        weak += is_weak && !isnan(reading.uncertainty);
        if (reading.verdict != VERDICT_FAIL)
            continue;
        if (!is_weak)
            return false;
        double excess = fmax(reading.limit_min - reading.value, reading.value - reading.limit_max);
        worst_sigmas = fmax(worst_sigmas, SIGMAS_95 * excess / reading.uncertainty);
        failed++;
    }
    return failed <= MISSED_SHARE * weak && weak * erfc(worst_sigmas / M_SQRT2) / 2 > UNLIKELY;
}

void allow_for_chance(const struct series *series, const struct series_burst *bursts, size_t count,
                      struct result *results)
{
    for (int i = 0; i < QUANTITY_COUNT; i++) {
        if (results[i].verdict == VERDICT_FAIL && fails_by_chance(series, bursts, count, i)) {
            results[i].verdict = VERDICT_MARGINAL;
            results[i].note = "a few weak bursts failed, but no more than noise can explain";
        }
    }
}
