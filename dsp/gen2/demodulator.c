/* Joins the second generation's blocks. */
#include "dsp/gen2/demodulator.h"

#include <stdlib.h>

#include "dsp/gen2/excision.h"
#include "dsp/measure/estimate.h"

#define CLEARLY_STRONGER 2.0
#define MAIN_LOBE_HZ     (0.6 * GEN2_CHIP_RATE_HZ) /* each way: nearly all of a burst's power */

enum {
    NEAR_STARTS = 256,
};

struct gen2_demodulator {
    struct chip_filter *filter;
    struct excision excision;
    struct gen2_acquirer *acquirer;
    struct despreader despreader;
    float complex samples[DESPREADER_SAMPLES]; /* longer than any search needs */
};

struct gen2_demodulator *gen2_demodulator_create(struct chip_filter *filter)
{
    struct gen2_demodulator *demodulator = calloc(1, sizeof *demodulator);
    if (!demodulator)
        return NULL;
    demodulator->filter = filter;
    demodulator->acquirer = gen2_acquirer_create();
    if (!demodulator->acquirer || !excision_init(&demodulator->excision)) {
        gen2_demodulator_destroy(demodulator);
        return NULL;
    }
    return demodulator;
}

void gen2_demodulator_destroy(struct gen2_demodulator *demodulator)
{
    if (!demodulator)
        return;
    gen2_acquirer_destroy(demodulator->acquirer);
    excision_release(&demodulator->excision);
    free(demodulator);
}

static void take_samples(struct gen2_demodulator *demodulator, const struct span *span,
                         struct chirp carrier, double first_s, int count)
{
    chip_filter_tune(demodulator->filter, span, carrier);
    chip_filter_read(demodulator->filter, first_s, 1 / GEN2_SAMPLE_RATE_HZ, count,
                     demodulator->samples);
    excision_apply(&demodulator->excision, demodulator->samples, count);
}

/* Looks for a strong preamble near `carrier_hz` that starts at about `start_s`. */
static bool find_again(struct gen2_demodulator *demodulator, const struct span *span,
                       double start_s, double carrier_hz, struct gen2_lock *lock)
{
    double first_s = start_s - NEAR_STARTS / 2.0 / GEN2_SAMPLE_RATE_HZ;
    take_samples(demodulator, span, (struct chirp){carrier_hz, 0}, first_s,
                 NEAR_STARTS + (int)(GEN2_ACQUIRE_TAIL_S * GEN2_SAMPLE_RATE_HZ));
    if (!gen2_acquire(demodulator->acquirer, demodulator->samples, NEAR_STARTS, GEN2_EFFORT_WIDE,
                      lock))
        return false;
    lock->start_s += first_s;
    lock->carrier.start_hz += carrier_hz;
    return true;
}

/*
 * A burst's skirts repeat its chips at every multiple of the chip rate from its carrier, and decode
 * as well as it does. This moves a lock to the strongest repeat. It returns false if the next one
 * is out of view, and so might be stronger still.
 */
static bool leave_skirt(struct gen2_demodulator *demodulator, const struct span *span,
                        struct gen2_lock *lock)
{
    struct gen2_lock seen = *lock, other;
    double edge_hz = span->rate_hz / 2, least = CLEARLY_STRONGER * seen.preamble_power;
    int repeats = (int)ceil(span->rate_hz / GEN2_CHIP_RATE_HZ);
    bool is_sure = true;
    for (int k = -repeats; k <= repeats; k++) {
        double carrier_hz = seen.carrier.start_hz + k * GEN2_CHIP_RATE_HZ;
        if (k == 0 || fabs(carrier_hz) > edge_hz ||
            !find_again(demodulator, span, seen.start_s, carrier_hz, &other) ||
            other.preamble_power <= least)
            continue;
        least = other.preamble_power;
        *lock = other;
        is_sure = fabs(carrier_hz) + GEN2_CHIP_RATE_HZ + MAIN_LOBE_HZ < edge_hz;
    }
    return is_sure;
}

bool gen2_find(struct gen2_demodulator *demodulator, const struct span *span, double carrier_hz,
               double within_s, enum gen2_effort least, enum gen2_effort most,
               struct gen2_lock *lock)
{
    int starts = (int)(clamp(within_s, 0, GEN2_LONGEST_SEARCH_S) * GEN2_SAMPLE_RATE_HZ);
    take_samples(demodulator, span, (struct chirp){carrier_hz, 0}, 0,
                 starts + (int)(GEN2_ACQUIRE_TAIL_S * GEN2_SAMPLE_RATE_HZ));
    for (enum gen2_effort effort = least; effort <= most; effort++) {
        if (gen2_acquire(demodulator->acquirer, demodulator->samples, starts, effort, lock)) {
            lock->carrier.start_hz += carrier_hz;
            return leave_skirt(demodulator, span, lock);
        }
    }
    return false;
}

void gen2_demodulate(struct gen2_demodulator *demodulator, const struct span *span,
                     struct gen2_lock *lock, struct gen2_soft *soft)
{
    struct symbols symbols;
    take_samples(demodulator, span, lock->carrier,
                 lock->start_s + (1 - DESPREADER_MARGIN) / GEN2_SAMPLE_RATE_HZ, DESPREADER_SAMPLES);
    despread(&demodulator->despreader, demodulator->samples, lock, &symbols);
    gen2_slice(&symbols, lock, soft);
}
