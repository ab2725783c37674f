/* The band's recent past. */
#include "rxd/api/waterfall.h"

#include <math.h>

static struct waterfall_row *place_of(struct waterfall *waterfall, int64_t second)
{
    return &waterfall->rows[second % (WATERFALL_SECONDS + 1)];
}

void waterfall_add(struct waterfall *waterfall, const struct pipeline_status *pipeline)
{
    int64_t second = (int64_t)pipeline->elapsed_s;
    struct waterfall_row *row = place_of(waterfall, second);
    pthread_mutex_lock(&waterfall->lock);
    bool begun = row->filled && row->second == second;
    for (int i = 0; i < PIPELINE_SPECTRUM_BINS; i++)
        if (!begun || isnan(row->levels_dbfs[i]) ||
            pipeline->spectrum_dbfs[i] > row->levels_dbfs[i])
            row->levels_dbfs[i] = pipeline->spectrum_dbfs[i];
    row->second = second;
    row->filled = true;
    pthread_mutex_unlock(&waterfall->lock);
}

bool waterfall_get(struct waterfall *waterfall, int64_t second, struct waterfall_row *row)
{
    pthread_mutex_lock(&waterfall->lock);
    *row = *place_of(waterfall, second);
    pthread_mutex_unlock(&waterfall->lock);
    return row->filled && row->second == second;
}
