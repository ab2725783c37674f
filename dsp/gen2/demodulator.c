/* Joins the second generation's blocks. */
#include "dsp/gen2/demodulator.h"

#include <stdlib.h>

#include "dsp/gen2/excision.h"
#include "dsp/measure/estimate.h"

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
            return true;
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
