/* Where the searches leave what they find. It is corrected, judged and handed on in order of time.
 */
#pragma once

#include "dsp/history.h"
#include "rxd/pipeline/band.h"

/* The longest span that may go with a record. */
#define OUTBOX_MAX_SPAN_S 1.2

/* Some of the history's samples. */
struct excerpt {
    int64_t first;
    size_t count;
};

/* What the outbox is lent for its lifetime. */
struct outbox_setup {
    const struct stream *stream;
    const struct band *band;
    const struct history *history;
    const struct reference *reference;
    const struct judge_config *judge;
    const char *site;
    struct pipeline_sink sink;
};

struct outbox;

/* Returns NULL if memory ran out. */
struct outbox *outbox_create(const struct outbox_setup *setup);
void outbox_destroy(struct outbox *outbox);

/* Says that the history's sample 0 is at `origin_s` in the stream. The outbox must be empty. */
void outbox_begin_stretch(struct outbox *outbox, double origin_s);
double outbox_origin_s(const struct outbox *outbox);

/* Names the stretch after its first samples and first record, so two recordings get two names. */
void outbox_name_stretch(struct outbox *outbox, struct span first_block);

/* Ties the instant `offset_s` of the stream to UTC. */
void outbox_set_time(struct outbox *outbox, double offset_s, int64_t time_us, bool synchronised);

/* Copies an excerpt out of the history. The span lasts until the next call of any verb here. */
struct span outbox_read(struct outbox *outbox, struct excerpt excerpt);

/* The caveats that go with an excerpt's samples: overload, and samples that were no numbers. */
unsigned outbox_caveats(const struct outbox *outbox, struct excerpt excerpt);

/*
 * Takes a copy of a record whose offset_s counts from the excerpt's first sample, and whose
 * frequencies count from the band's centre. `traces` may be NULL.
 */
void outbox_add(struct outbox *outbox, const struct record *record, const struct traces *traces,
                struct excerpt excerpt);

/* Hands on at once an incident whose offsets count from the history's start and the band's centre.
 */
void outbox_add_incident(struct outbox *outbox, const struct incident *incident);

/* Hands on the records that start before `until_s` in the history. */
void outbox_release(struct outbox *outbox, double until_s);

/* How many bursts were handed on. */
uint64_t outbox_released(const struct outbox *outbox);
