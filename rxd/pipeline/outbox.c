#include "rxd/pipeline/outbox.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "rxd/judge/judge.h"
#include "rxd/pipeline/reference.h"

#define CLIPPED_SHARE 2e-3 /* of a burst's samples; a stray impulse is no overload */

#define FNV_OFFSET UINT64_C(0xCBF29CE484222325)
#define FNV_PRIME  UINT64_C(0x100000001B3)

enum {
    CAPACITY = 32
};

struct held {
    bool used;
    struct record record; /* offset_s counts from the history's start */
    struct traces traces;
    struct excerpt excerpt;
};

struct outbox {
    struct outbox_setup setup;
    double origin_s;
    uint64_t stretch;
    bool stretch_has_record;
    double anchor_s;   /* an instant of the stream... */
    int64_t anchor_us; /* ...and its UTC */
    bool synchronised;
    uint64_t released;
    size_t span_capacity;
    float complex *span;
    struct held held[CAPACITY];
};

struct outbox *outbox_create(const struct outbox_setup *setup)
{
    struct outbox *outbox = calloc(1, sizeof *outbox);
    if (!outbox)
        return NULL;
    outbox->setup = *setup;
    outbox->anchor_us = setup->stream->start_us;
    outbox->synchronised = true;
    outbox->span_capacity = (size_t)(OUTBOX_MAX_SPAN_S * setup->band->rate_hz);
    outbox->span = malloc(outbox->span_capacity * sizeof *outbox->span);
    if (!outbox->span) {
        outbox_destroy(outbox);
        return NULL;
    }
    return outbox;
}

void outbox_destroy(struct outbox *outbox)
{
    if (outbox)
        free(outbox->span);
    free(outbox);
}

void outbox_begin_stretch(struct outbox *outbox, double origin_s)
{
    outbox->origin_s = origin_s;
}

double outbox_origin_s(const struct outbox *outbox)
{
    return outbox->origin_s;
}

static uint64_t hash(uint64_t state, const void *data, size_t size)
{
    for (size_t i = 0; i < size; i++)
        // NOLINTNEXTLINE(clang-analyzer-core.UndefinedBinaryOperatorResult): a double's bytes
        state = (state ^ ((const uint8_t *)data)[i]) * FNV_PRIME;
    return state;
}

void outbox_name_stretch(struct outbox *outbox, struct span first_block)
{
    uint64_t name = hash(FNV_OFFSET, &outbox->anchor_us, sizeof outbox->anchor_us);
    name = hash(name, &outbox->origin_s, sizeof outbox->origin_s);
    outbox->stretch =
        hash(name, first_block.samples, first_block.count * sizeof *first_block.samples);
    outbox->stretch_has_record = false;
}

/* Made-up recordings often begin alike, with silence or the same noise. Their bursts differ. */
static void finish_stretch_name(struct outbox *outbox, const struct record *first)
{
    if (outbox->stretch_has_record)
        return;
    double marks[] = {first->offset_s, first->offset_hz, first->cn0_dbhz};
    outbox->stretch = hash(outbox->stretch, marks, sizeof marks);
    outbox->stretch_has_record = true;
}

void outbox_set_time(struct outbox *outbox, double offset_s, int64_t time_us, bool synchronised)
{
    outbox->anchor_s = offset_s;
    outbox->anchor_us = time_us;
    outbox->synchronised = synchronised;
}

/* The UTC of an instant of the stream, whose seconds are `scale` true ones each. */
static int64_t time_of(const struct outbox *outbox, double offset_s, double scale)
{
    if (outbox->anchor_us == TIME_UNKNOWN)
        return TIME_UNKNOWN;
    return outbox->anchor_us + llround((offset_s - outbox->anchor_s) * scale * 1e6);
}

struct span outbox_read(struct outbox *outbox, struct excerpt excerpt)
{
    size_t count = excerpt.count < outbox->span_capacity ? excerpt.count : outbox->span_capacity;
    history_read(outbox->setup.history, excerpt.first, count, outbox->span);
    return (struct span){outbox->span, count, outbox->setup.band->rate_hz};
}

unsigned outbox_caveats(const struct outbox *outbox, struct excerpt excerpt)
{
    const struct outbox_setup *setup = &outbox->setup;
    struct sample_faults faults = history_faults(setup->history, excerpt.first, excerpt.count);
    double inputs = (double)excerpt.count * setup->stream->rate_hz / setup->band->rate_hz;
    return ((double)faults.clipped > CLIPPED_SHARE * inputs ? CAVEAT_OVERLOAD : 0) |
           (faults.invalid > 0 ? CAVEAT_SAMPLES_LOST : 0);
}

static void place_in_stream(const struct outbox *outbox, struct record *record)
{
    const struct outbox_setup *setup = &outbox->setup;
    record->offset_s += outbox->origin_s;
    record->offset_hz += setup->band->center_hz;
    for (int i = 0; i < QUANTITY_COUNT; i++)
        if (quantities[i].kind == QUANTITY_KIND_FREQUENCY)
            record->measurements[i].value += setup->band->center_hz;
    record->simulated = setup->stream->simulated;
    record->replayed = setup->stream->replayed;
    if (!outbox->synchronised)
        record->caveats |= CAVEAT_CLOCK_UNSYNCHRONISED;
    (void)snprintf(record->site, sizeof record->site, "%s", setup->site);
    (void)snprintf(record->stretch, sizeof record->stretch, "%016" PRIx64, outbox->stretch);
}

static void release(struct outbox *outbox, struct held *held)
{
    const struct outbox_setup *setup = &outbox->setup;
    struct record *record = &held->record;
    finish_stretch_name(outbox, record);
    place_in_stream(outbox, record);
    double counted_s = record->offset_s;
    reference_correct(setup->reference, record);
    double scale = counted_s > 0 ? record->offset_s / counted_s : 1;
    record->time_us = time_of(outbox, counted_s, scale);
    judge_burst(setup->judge, record);

    double start_s = outbox->origin_s + (double)held->excerpt.first / setup->band->rate_hz;
    struct evidence evidence = {
        .traces = &held->traces,
        .span = outbox_read(outbox, held->excerpt),
        .center_hz = setup->band->stream_center_hz + setup->band->center_hz,
        .start_us = time_of(outbox, start_s, scale),
    };
    setup->sink.record(setup->sink.context, record, &evidence);
    held->used = false;
    outbox->released += record->waveform != WAVEFORM_HOMER;
}

static struct held *earliest(struct outbox *outbox)
{
    struct held *found = NULL;
    for (struct held *held = outbox->held; held < outbox->held + CAPACITY; held++)
        if (held->used && (!found || held->record.offset_s < found->record.offset_s))
            found = held;
    return found;
}

void outbox_add(struct outbox *outbox, const struct record *record, const struct traces *traces,
                struct excerpt excerpt)
{
    struct held *held = outbox->held;
    while (held < outbox->held + CAPACITY && held->used)
        held++;
    if (held == outbox->held + CAPACITY) {
        held = earliest(outbox);
        release(outbox, held);
    }
    held->used = true;
    held->record = *record;
    held->record.offset_s += (double)excerpt.first / outbox->setup.band->rate_hz;
    held->excerpt = excerpt;
    held->traces.count = 0;
    if (traces)
        held->traces = *traces;
}

void outbox_add_incident(struct outbox *outbox, const struct incident *incident)
{
    const struct outbox_setup *setup = &outbox->setup;
    struct incident placed = *incident;
    placed.offset_s += outbox->origin_s;
    placed.time_us = time_of(outbox, placed.offset_s, 1);
    placed.offset_hz += setup->band->center_hz;
    struct reference_state reference;
    reference_get_state(setup->reference, &reference);
    double ppm = isnan(reference.correction_ppm) ? 0 : reference.correction_ppm;
    placed.frequency_hz = (setup->band->stream_center_hz + placed.offset_hz) * (1 + ppm * 1e-6);
    setup->sink.incident(setup->sink.context, &placed);
}

void outbox_release(struct outbox *outbox, double until_s)
{
    for (struct held *held = earliest(outbox); held && held->record.offset_s < until_s;
         held = earliest(outbox))
        release(outbox, held);
}

uint64_t outbox_released(const struct outbox *outbox)
{
    return outbox->released;
}
