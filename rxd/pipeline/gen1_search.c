/* spectrogram -> detector -> candidates -> demodulator -> frame -> figures -> outbox */
#include <stdlib.h>
#include <string.h>

#include "dsp/detect/candidates.h"
#include "dsp/phasor.h"
#include "rxd/pipeline/gen1_figures.h"
#include "rxd/pipeline/gen1_frame.h"
#include "rxd/pipeline/gen1_heard.h"
#include "rxd/pipeline/long_carriers.h"
#include "rxd/pipeline/search.h"

#define SEEN_WITHIN_S 0.2 /* of its start, a burst has made its candidate */
#define NOTCH_SHARE                                                                                \
    0.05 /* of a candidate's power; a weaker carrier does less harm than a notch                   \
          */
#define NOTCH_BEYOND_HZ    45.0
#define SHORTEST_CARRIER_S 0.08
#define LONGEST_CARRIER_S  0.28
#define MEMORY_S           2.5

enum {
    WAIT_FRAMES = CHANNEL_HOPS - GEN1_CHANNEL_LEAD_HOPS,
    SPECTRUM_EVERY = 3,    /* frames */
    TRIES_WHEN_BEHIND = 1, /* in a frame */
};

_Static_assert(CHANNEL_HOPS + CANDIDATES_MAX_DELAY < SPECTROGRAM_KEPT_FRAMES,
               "a candidate's frames must outlast its wait");

struct gen1_search {
    struct search_setup setup;
    const struct spectrum_grid *grid;
    struct spectrogram *spectrogram;
    struct detector *detector;
    struct gen1_demodulator *demodulator;
    struct gen1_figures *figures;
    struct carriers carriers;
    struct candidates candidates;
    struct gen1_heard heard;
    struct combiner combiner;
    struct traces traces;
    double horizon_s;
    bool after_gap;
    bool before_gap;
};

static bool applies(const struct search_setup *setup)
{
    return setup->stream->format != SAMPLES_AUDIO &&
           setup->config->generations != GENERATIONS_SECOND;
}

static void destroy(void *context)
{
    struct gen1_search *search = context;
    gen1_figures_destroy(search->figures);
    gen1_demodulator_destroy(search->demodulator);
    detector_destroy(search->detector);
    spectrogram_destroy(search->spectrogram);
    free(search);
}

static void *create(const struct search_setup *setup)
{
    struct gen1_search *search = calloc(1, sizeof *search);
    if (!search)
        return NULL;
    const struct band *band = setup->band;
    search->setup = *setup;
    search->spectrogram = spectrogram_create(band->rate_hz, band->low_hz, band->high_hz);
    if (search->spectrogram) {
        search->grid = spectrogram_grid(search->spectrogram);
        search->detector = detector_create(
            search->grid, sample_rounding_power(setup->stream->format) / setup->stream->rate_hz);
    }
    search->demodulator = gen1_demodulator_create();
    search->figures = gen1_figures_create(band->rate_hz);
    if (!search->detector || !search->demodulator || !search->figures) {
        destroy(search);
        return NULL;
    }
    return search;
}

static double frame_time_s(const struct gen1_search *search, int64_t frame)
{
    return (double)frame * search->grid->hop_s;
}

static bool demodulate(struct gen1_search *search, const struct peak *peak,
                       struct gen1_burst *burst)
{
    double notches_hz[CARRIERS_MAX];
    int count = 0;
    for (int i = 0; i < search->carriers.count; i++) {
        const struct carrier *carrier = &search->carriers.items[i];
        double distance_hz = fabs(carrier->offset_hz - peak->offset_hz);
        if (carrier->steady && carrier->power > NOTCH_SHARE * peak->power &&
            distance_hz > NOTCH_BEYOND_HZ && distance_hz < CHANNEL_WIDTH_HZ)
            notches_hz[count++] = carrier->offset_hz;
    }
    spectrogram_channel(search->spectrogram, peak->frame - GEN1_CHANNEL_LEAD_HOPS, peak->bin,
                        notches_hz, count, gen1_demodulator_channel(search->demodulator));
    return gen1_demodulate(search->demodulator, peak->noise_per_hz, burst);
}

static bool is_explained(const struct gen1_search *search, const struct peak *peak)
{
    for (int i = 0; i < search->heard.count; i++)
        if (gen1_burst_explains(&search->heard.hits[i].burst, peak,
                                frame_time_s(search, peak->frame)))
            return true;
    return false;
}

static struct excerpt excerpt_of(const struct search_setup *setup, const struct gen1_lock *lock)
{
    double rate_hz = setup->band->rate_hz;
    double first = fmax(0, floor((lock->carrier_start_s - GEN1_FIGURES_MARGIN_S) * rate_hz));
    double end =
        fmin((lock->end_s + GEN1_FIGURES_MARGIN_S) * rate_hz, (double)history_end(setup->history));
    return (struct excerpt){(int64_t)first,
                            (size_t)fmin(end - first, GEN1_FIGURES_MAX_SPAN_S * rate_hz)};
}

/* Without a message to vouch for it, a signal must look like a burst in every other way. */
static bool is_burst(const struct gen1_hit *hit)
{
    const struct gen1_soft *soft = &hit->burst.soft;
    if (soft->bit_count == 0 || hit->record.status != RECORD_UNDECODED)
        return true;
    double carrier_s = hit->burst.lock.first_bit_s - hit->burst.lock.carrier_start_s;
    return gen1_frame_is_plausible(soft) &&
           (soft->start_missed ||
            (carrier_s > SHORTEST_CARRIER_S && carrier_s < LONGEST_CARRIER_S));
}

static void examine(struct gen1_search *search, const struct peak *peak)
{
    struct gen1_hit *hit = &search->heard.hits[search->heard.count];
    const struct gen1_soft *soft = &hit->burst.soft;
    if (!demodulate(search, peak, &hit->burst))
        return;
    struct hearing hearing = {
        .time_s = outbox_origin_s(search->setup.outbox) + hit->burst.lock.carrier_start_s,
        .frequency_hz = hit->burst.lock.offset_hz,
    };
    memcpy(hearing.llr, soft->llr, sizeof hearing.llr);
    record_init(&hit->record);
    hit->record.caveats =
        outbox_caveats(search->setup.outbox, excerpt_of(&search->setup, &hit->burst.lock));
    gen1_frame_read(soft, &search->combiner, &hearing, &hit->record);
    if (!is_burst(hit) || gen1_heard_has_source_of(&search->heard, hit))
        return;
    if (soft->bit_count > 0)
        combiner_remember(&search->combiner, &hearing);
    hit->measured = false;
    search->heard.count++;
}

static void examine_candidates(struct gen1_search *search, int64_t last_frame)
{
    struct candidates *candidates = &search->candidates;
    struct peak peak;
    for (int tries = 0;; tries++) {
        for (int i = candidates->count - 1; i >= 0; i--)
            if (is_explained(search, &candidates->items[i]))
                candidates_remove(candidates, i);
        if (!candidates_take(candidates, last_frame, &peak))
            break;
        if (search->heard.count == GEN1_HEARD_MAX ||
            (*search->setup.behind && tries >= TRIES_WHEN_BEHIND))
            candidates->shed++;
        else
            examine(search, &peak);
        candidates_remove_hidden(candidates, &peak);
    }
    search->setup.status->candidates += candidates->seen;
    search->setup.status->candidates_shed += candidates->shed;
    candidates->seen = candidates->shed = 0;
}

static void measure(struct gen1_search *search, struct gen1_hit *hit)
{
    const struct search_setup *setup = &search->setup;
    struct gen1_lock lock = hit->burst.lock;
    struct record *record = &hit->record;
    struct excerpt excerpt = excerpt_of(setup, &lock);
    double origin_s = (double)excerpt.first / setup->band->rate_hz;
    lock.carrier_start_s -= origin_s;
    lock.first_bit_s -= origin_s;
    lock.end_s -= origin_s;
    for (int k = 0; k < record->bit_count; k++)
        if (!record->raw_bit_is_sure[k])
            lock.bits[k] = record->bits[k];

    struct scene scene = setup->band->scene;
    gen1_heard_add_neighbours(&search->heard, hit, origin_s, &scene);
    record->inverted = lock.inverted;
    record->caveats |= search_cut_caveats(hit->burst.soft.start_missed, hit->burst.soft.end_missed,
                                          search->after_gap, search->before_gap);
    struct span span = outbox_read(setup->outbox, excerpt);
    gen1_figures_measure(search->figures, &span, &lock, &scene, record, &search->traces);
    outbox_add(setup->outbox, record, &search->traces, excerpt);
    hit->measured = true;
}

/* Measures each burst once all that overlaps it is known. Returns the horizon. */
static double measure_settled(struct gen1_search *search)
{
    int64_t frame = spectrogram_frames(search->spectrogram);
    int64_t first_waiting = candidates_first_frame(&search->candidates);
    double open_s = frame_time_s(search, first_waiting < frame ? first_waiting : frame);
    double horizon_s = open_s - SEEN_WITHIN_S;
    for (int i = 0; i < search->heard.count; i++) {
        struct gen1_hit *hit = &search->heard.hits[i];
        if (!hit->measured && hit->burst.lock.end_s + GEN1_FIGURES_MARGIN_S < open_s)
            measure(search, hit);
        if (!hit->measured)
            horizon_s = fmin(horizon_s, hit->burst.lock.carrier_start_s);
    }
    gen1_heard_forget(&search->heard, frame_time_s(search, frame) - MEMORY_S);
    return horizon_s;
}

static void take_frame(struct gen1_search *search)
{
    int64_t frame = spectrogram_frames(search->spectrogram);
    const float complex *bins = spectrogram_next(search->spectrogram, search->setup.history);
    const struct peaks *peaks = detector_examine(search->detector, bins);
    carriers_update(&search->carriers, peaks, frame, search->grid);
    long_carriers_report(&search->carriers, search->grid, &search->setup);
    candidates_add(&search->candidates, peaks);
    examine_candidates(search, frame - WAIT_FRAMES);
    search->horizon_s = measure_settled(search);
}

static double advance(void *context)
{
    struct gen1_search *search = context;
    struct pipeline_status *status = search->setup.status;
    while (spectrogram_ready(search->spectrogram, search->setup.history)) {
        take_frame(search);
        if (spectrogram_frames(search->spectrogram) % SPECTRUM_EVERY == 0) {
            status->noise_dbfs_per_hz = to_db(detector_noise_per_hz(search->detector));
            detector_spectrum(search->detector, status->spectrum_dbfs, PIPELINE_SPECTRUM_BINS);
        }
    }
    return search->horizon_s;
}

static void flush(void *context, bool at_gap)
{
    struct gen1_search *search = context;
    search->before_gap = at_gap;
    /* Frames of silence, until the last candidate and the last carrier are through. */
    for (int frames = 0; frames < 4 || search->candidates.count > 0 || search->carriers.count > 0;
         frames++)
        take_frame(search);
    spectrogram_reset(search->spectrogram);
    detector_reset(search->detector);
    search->heard.count = 0;
    search->horizon_s = 0;
    search->before_gap = false;
    search->after_gap = true;
}

const struct search_kind gen1_search = {applies, create, destroy, advance, flush};
