/* tuner -> history -> a search for each waveform -> outbox -> sink */
#include "rxd/pipeline/pipeline.h"

#include <math.h>
#include <stdlib.h>

#include "rxd/judge/judge.h"
#include "rxd/pipeline/reference.h"
#include "rxd/pipeline/search.h"

#define OVERLOAD_MEMORY_S 3.0
#define OVERLOAD_SHARE    0.01 /* of a block's samples */
#define LONGEST_BURST_S   1.0

static const struct search_kind *const kinds[] = {&gen1_search, &gen2_search, &audio_search,
                                                  &homer_search};

enum {
    KIND_COUNT = sizeof kinds / sizeof(const struct search_kind *)
};

struct pipeline {
    struct stream stream;
    struct pipeline_config config;
    struct judge_config judge;
    struct band band;
    struct tuner *tuner;
    struct history *history;
    struct reference *reference;
    struct outbox *outbox;
    void *searches[KIND_COUNT]; /* NULL where one does not apply */

    double hold_s;    /* how long after its start a record waits for the pilot */
    uint64_t counted; /* samples so far, the lost ones included */
    double overloaded_until_s;
    bool behind;
    struct pipeline_status status;
};

static double elapsed_s(const struct pipeline *pipeline)
{
    return (double)pipeline->counted / pipeline->stream.rate_hz;
}

static void take_block(void *context, struct span block, struct sample_faults faults)
{
    struct pipeline *pipeline = context;
    if (history_end(pipeline->history) == 0)
        outbox_name_stretch(pipeline->outbox, block);
    history_append(pipeline->history, block, faults);
    pipeline->status.invalid_samples += faults.invalid;
    double inputs = (double)block.count * pipeline->stream.rate_hz / block.rate_hz;
    if ((double)faults.clipped > OVERLOAD_SHARE * inputs)
        pipeline->overloaded_until_s = elapsed_s(pipeline) + OVERLOAD_MEMORY_S;

    double until_s = (double)history_end(pipeline->history) / block.rate_hz - pipeline->hold_s;
    for (int i = 0; i < KIND_COUNT; i++)
        if (pipeline->searches[i])
            until_s = fmin(until_s, kinds[i]->advance(pipeline->searches[i]));
    outbox_release(pipeline->outbox, until_s);
}

static bool create_searches(struct pipeline *pipeline)
{
    struct search_setup setup = {
        .stream = &pipeline->stream,
        .config = &pipeline->config,
        .band = &pipeline->band,
        .history = pipeline->history,
        .reference = pipeline->reference,
        .outbox = pipeline->outbox,
        .status = &pipeline->status,
        .behind = &pipeline->behind,
    };
    for (int i = 0; i < KIND_COUNT; i++) {
        /* A search for bursts would make carriers and false bursts of a homer. */
        bool shut_out = pipeline->band.for_homer && kinds[i] != &homer_search;
        if (shut_out || !kinds[i]->applies(&setup))
            continue;
        pipeline->searches[i] = kinds[i]->create(&setup);
        if (!pipeline->searches[i])
            return false;
    }
    return true;
}

static bool assemble(struct pipeline *pipeline, const struct reference_config *reference,
                     struct pipeline_sink sink, struct error *error)
{
    pipeline->tuner = band_tune(&pipeline->band, &pipeline->stream, &pipeline->config,
                                reference->ppm, take_block, pipeline, error);
    if (!pipeline->tuner)
        return false;
    pipeline->reference = reference_create(&pipeline->stream, reference, error);
    if (!pipeline->reference)
        return false;
    pipeline->history = history_create((size_t)(SEARCH_HISTORY_S * pipeline->band.rate_hz));
    pipeline->outbox = outbox_create(&(struct outbox_setup){
        .stream = &pipeline->stream,
        .band = &pipeline->band,
        .history = pipeline->history,
        .reference = pipeline->reference,
        .judge = &pipeline->judge,
        .site = pipeline->config.site,
        .sink = sink,
    });
    if (!pipeline->history || !pipeline->outbox || !create_searches(pipeline))
        return fail(error, "out of memory");
    return true;
}

struct pipeline *pipeline_create(const struct stream *stream, const struct pipeline_config *config,
                                 const struct reference_config *reference,
                                 const struct judge_config *judge, struct pipeline_sink sink,
                                 struct error *error)
{
    struct pipeline *pipeline = calloc(1, sizeof *pipeline);
    if (!pipeline) {
        fail(error, "out of memory");
        return NULL;
    }
    pipeline->stream = *stream;
    pipeline->config = *config;
    pipeline->judge = *judge;
    pipeline->hold_s = isnan(reference->pilot_hz) ? 0 : LONGEST_BURST_S + REFERENCE_LOOK_AHEAD_S;
    pipeline->status.noise_dbfs_per_hz = NAN;
    for (int i = 0; i < PIPELINE_SPECTRUM_BINS; i++)
        pipeline->status.spectrum_dbfs[i] = NAN;
    if (!assemble(pipeline, reference, sink, error)) {
        pipeline_destroy(pipeline);
        return NULL;
    }
    return pipeline;
}

void pipeline_destroy(struct pipeline *pipeline)
{
    if (!pipeline)
        return;
    for (int i = 0; i < KIND_COUNT; i++)
        if (pipeline->searches[i])
            kinds[i]->destroy(pipeline->searches[i]);
    outbox_destroy(pipeline->outbox);
    history_destroy(pipeline->history);
    reference_destroy(pipeline->reference);
    tuner_destroy(pipeline->tuner);
    free(pipeline);
}

void pipeline_feed(struct pipeline *pipeline, const void *samples, size_t count)
{
    /* The reference keeps step with the tuner, so that it is as far on however the input is cut. */
    const char *next = samples;
    while (count > 0) {
        size_t step = tuner_wanted(pipeline->tuner);
        step = count < step ? count : step;
        pipeline->counted += step;
        pipeline->status.samples += step;
        reference_feed(pipeline->reference, next, step);
        tuner_feed(pipeline->tuner, next, step);
        next += step * sample_size(pipeline->stream.format);
        count -= step;
    }
}

static void flush(struct pipeline *pipeline, bool at_gap)
{
    tuner_flush(pipeline->tuner);
    for (int i = 0; i < KIND_COUNT; i++)
        if (pipeline->searches[i])
            kinds[i]->flush(pipeline->searches[i], at_gap);
    outbox_release(pipeline->outbox, INFINITY);
    history_reset(pipeline->history);
}

void pipeline_skip(struct pipeline *pipeline, double lost_s)
{
    uint64_t lost = lost_s > 0 ? (uint64_t)llround(lost_s * pipeline->stream.rate_hz) : 0;
    reference_skip(pipeline->reference, lost);
    flush(pipeline, true);
    pipeline->counted += lost;
    outbox_begin_stretch(pipeline->outbox, elapsed_s(pipeline));
}

void pipeline_set_time(struct pipeline *pipeline, int64_t time_us, bool synchronised)
{
    outbox_set_time(pipeline->outbox, elapsed_s(pipeline), time_us, synchronised);
}

void pipeline_set_behind(struct pipeline *pipeline, bool behind)
{
    pipeline->behind = behind;
}

void pipeline_finish(struct pipeline *pipeline)
{
    reference_skip(pipeline->reference, 0); /* lets it use the samples that it still holds */
    flush(pipeline, false);
}

void pipeline_get_status(const struct pipeline *pipeline, struct pipeline_status *status)
{
    *status = pipeline->status;
    reference_get_state(pipeline->reference, &status->reference_state);
    status->elapsed_s = elapsed_s(pipeline);
    status->for_homer = pipeline->band.for_homer;
    status->bursts = outbox_released(pipeline->outbox);
    status->overloaded = status->elapsed_s < pipeline->overloaded_until_s;
    status->band_low_hz = pipeline->band.center_hz + pipeline->band.low_hz;
    status->band_high_hz = pipeline->band.center_hz + pipeline->band.high_hz;
}
