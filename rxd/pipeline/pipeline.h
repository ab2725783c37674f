/*
 * From samples to judged records. It runs in its caller's thread, in bounded memory, and its
 * records do not depend on how the samples are cut into blocks.
 */
#pragma once

#include <stddef.h>
#include <stdint.h>

#include "rxd/base/error.h"
#include "rxd/pipeline/reference.h"
#include "rxd/pipeline/stream.h"
#include "rxd/record/evidence.h"
#include "rxd/record/incident.h"
#include "rxd/record/record.h"

struct judge_config;

enum generations {
    GENERATIONS_BOTH,
    GENERATIONS_FIRST,
    GENERATIONS_SECOND,
};

enum sought {
    SOUGHT_BY_BAND, /* a homer if 121.5 or 243 MHz is in the band, and otherwise bursts */
    SOUGHT_BURSTS,
    SOUGHT_HOMER,
};

struct pipeline_config {
    char site[RECORD_SITE_SIZE];
    double band_low_hz; /* where to search; NaN for the default */
    double band_high_hz;
    enum generations generations;
    enum sought sought;
};

/* Where results go, in order of time. What they point to lasts only for the call. */
struct pipeline_sink {
    void (*record)(void *context, const struct record *record, const struct evidence *evidence);
    void (*incident)(void *context, const struct incident *incident);
    void *context;
};

enum {
    PIPELINE_SPECTRUM_BINS = 512
};

struct pipeline_status {
    double elapsed_s; /* of the stream */
    uint64_t samples;
    uint64_t invalid_samples; /* NaN or infinite, taken as zero */
    uint64_t candidates;
    uint64_t candidates_shed;
    uint64_t bursts;
    bool for_homer;  /* the band is searched for a homer, and not for bursts */
    bool overloaded; /* samples clipped in the last few seconds */
    struct reference_state reference_state;
    double noise_dbfs_per_hz;
    double band_low_hz; /* what is searched, from the centre of the stream */
    double band_high_hz;
    float spectrum_dbfs[PIPELINE_SPECTRUM_BINS]; /* the latest, from band_low_hz to band_high_hz */
};

struct pipeline;

/* The configurations are copied. Returns NULL, with the reason in `error`, on failure. */
struct pipeline *pipeline_create(const struct stream *stream, const struct pipeline_config *config,
                                 const struct reference_config *reference,
                                 const struct judge_config *judge, struct pipeline_sink sink,
                                 struct error *error);
void pipeline_destroy(struct pipeline *pipeline);

/* Takes `count` samples in the stream's format. */
void pipeline_feed(struct pipeline *pipeline, const void *samples, size_t count);

/* Says that about `lost_s` is missing here. Nothing is measured across the gap. */
void pipeline_skip(struct pipeline *pipeline, double lost_s);

/* Gives the UTC of the next sample. It moves the records' `time` and never their `offset_s`. */
void pipeline_set_time(struct pipeline *pipeline, int64_t time_us, bool synchronised);

/* While behind, the pipeline sheds its weakest candidates so that no sample need be lost. */
void pipeline_set_behind(struct pipeline *pipeline, bool behind);

/* Ends the stream, and hands over the records that are still held. */
void pipeline_finish(struct pipeline *pipeline);

void pipeline_get_status(const struct pipeline *pipeline, struct pipeline_status *status);
