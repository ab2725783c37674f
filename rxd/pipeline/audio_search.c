/* First-generation bursts in an FM receiver's sound. Of their figures, only the bit rate survives.
 */
#include <stdlib.h>

#include "dsp/audio/demodulator.h"
#include "rxd/pipeline/gen1_frame.h"
#include "rxd/pipeline/search.h"

/* The carrier is silent, so its length is taken on trust, with the filters' delay on top. */
#define START_UNCERTAINTY_S 0.004
#define LEAST_STRENGTH      8.0 /* speech and music can imitate a weaker sync word */

struct audio_search {
    struct search_setup setup;
    struct audio_demodulator *demodulator;
    double next_s; /* where the next stretch starts */
};

static bool applies(const struct search_setup *setup)
{
    return setup->stream->format == SAMPLES_AUDIO;
}

static void destroy(void *context)
{
    struct audio_search *search = context;
    audio_demodulator_destroy(search->demodulator);
    free(search);
}

static void *create(const struct search_setup *setup)
{
    struct audio_search *search = calloc(1, sizeof *search);
    if (!search)
        return NULL;
    search->setup = *setup;
    search->demodulator = audio_demodulator_create(setup->band->rate_hz);
    if (!search->demodulator) {
        destroy(search);
        return NULL;
    }
    return search;
}

static void take_stretch(struct audio_search *search)
{
    struct audio_burst burst;
    bool found =
        audio_demodulate(search->demodulator, search->setup.history, search->next_s, &burst);
    search->next_s += AUDIO_STRETCH_S;
    if (!found)
        return;
    search->setup.status->candidates++;
    struct record record;
    record_init(&record);
    gen1_frame_read(&burst.soft, NULL, NULL, &record);
    if (!gen1_frame_is_plausible(&burst.soft) ||
        (record.status == RECORD_UNDECODED && burst.soft.strength < LEAST_STRENGTH))
        return;

    record.caveats |= CAVEAT_AUDIO;
    if (burst.first_bit_s < GEN1_CARRIER_S)
        record.caveats |= CAVEAT_START_MISSED;
    else
        record.offset_uncertainty_s = START_UNCERTAINTY_S;
    if (burst.soft.end_missed && record.status != RECORD_DECODED)
        record.caveats |= CAVEAT_END_MISSED;
    record.offset_s = fmax(0, burst.first_bit_s - GEN1_CARRIER_S);
    if (record.status != RECORD_UNDECODED) {
        record.measurements[QUANTITY_BIT_RATE_BPS].value = burst.bit_rate_bps;
        record.measurements[QUANTITY_BIT_RATE_BPS].uncertainty = burst.bit_rate_uncertainty_bps;
    }
    outbox_add(search->setup.outbox, &record, NULL, (struct excerpt){0, 0});
    search->next_s = burst.first_bit_s + burst.soft.bit_count / burst.bit_rate_bps;
}

static double received_s(const struct audio_search *search)
{
    return (double)history_end(search->setup.history) / search->setup.band->rate_hz;
}

static double advance(void *context)
{
    struct audio_search *search = context;
    while (search->next_s + AUDIO_AHEAD_S <= received_s(search))
        take_stretch(search);
    return search->next_s - GEN1_CARRIER_S;
}

static void flush(void *context, bool at_gap)
{
    struct audio_search *search = context;
    (void)at_gap;
    while (search->next_s < received_s(search))
        take_stretch(search);
    search->next_s = 0;
}

const struct search_kind audio_search = {applies, create, destroy, advance, flush};
