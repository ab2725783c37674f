/* The band's recent past: the highest level of each bin in each second of the stream. */
#pragma once

#include <pthread.h>

#include "rxd/pipeline/pipeline.h"

enum {
    WATERFALL_SECONDS = 120
};

struct waterfall_row {
    int64_t second;
    bool filled;
    float levels_dbfs[PIPELINE_SPECTRUM_BINS];
};

/* Start from all zeros and an initialised lock. One thread adds, and any may read. */
struct waterfall {
    pthread_mutex_t lock;
    struct waterfall_row rows[WATERFALL_SECONDS + 1]; /* one more for the second under way */
};

void waterfall_add(struct waterfall *waterfall, const struct pipeline_status *pipeline);

/* Returns false for a second that is no longer kept, or in which nothing was received. */
bool waterfall_get(struct waterfall *waterfall, int64_t second, struct waterfall_row *row);
