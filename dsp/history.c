#include "dsp/history.h"

#include <stdlib.h>
#include <string.h>

#include "dsp/pages.h"

enum {
    GRANULE = 1024 /* samples that share one count of faults */
};

struct history {
    int64_t capacity; /* whole granules */
    int64_t end;
    float complex *samples;
    struct sample_faults *faults;
};

static int64_t least(int64_t a, int64_t b)
{
    return a < b ? a : b;
}

struct history *history_create(size_t capacity)
{
    struct history *history = calloc(1, sizeof *history);
    if (!history)
        return NULL;
    size_t granules = capacity / GRANULE + 2;
    history->capacity = (int64_t)(granules * GRANULE);
    history->samples = pages_alloc(granules * GRANULE * sizeof *history->samples);
    history->faults = calloc(granules, sizeof *history->faults);
    if (!history->samples || !history->faults) {
        history_destroy(history);
        return NULL;
    }
    return history;
}

void history_destroy(struct history *history)
{
    if (!history)
        return;
    free(history->samples);
    free(history->faults);
    free(history);
}

void history_reset(struct history *history)
{
    history->end = 0;
}

static struct sample_faults *faults_at(const struct history *history, int64_t sample)
{
    return &history->faults[sample % history->capacity / GRANULE];
}

void history_append(struct history *history, struct span block, struct sample_faults faults)
{
    int64_t count = (int64_t)block.count;
    for (int64_t done = 0; done < count;) {
        int64_t place = history->end % history->capacity;
        int64_t run = least(count - done, GRANULE - place % GRANULE);
        if (place % GRANULE == 0)
            *faults_at(history, place) = (struct sample_faults){0, 0};
        memcpy(history->samples + place, block.samples + done, (size_t)run * sizeof *block.samples);
        history->end += run;
        done += run;
    }
    if (count > 0) {
        struct sample_faults *middle = faults_at(history, history->end - 1 - count / 2);
        middle->clipped += faults.clipped;
        middle->invalid += faults.invalid;
    }
}

int64_t history_end(const struct history *history)
{
    return history->end;
}

static int64_t oldest(const struct history *history)
{
    int64_t kept = history->capacity - GRANULE;
    return history->end > kept ? history->end - kept : 0;
}

void history_read(const struct history *history, int64_t first, size_t count, float complex *out)
{
    int64_t end = first + (int64_t)count;
    for (int64_t next = first; next < end;) {
        int64_t run = end - next;
        if (next >= oldest(history) && next < history->end) {
            int64_t place = next % history->capacity;
            run = least(run, least(history->end - next, history->capacity - place));
            memcpy(out, history->samples + place, (size_t)run * sizeof *out);
        } else {
            if (next < oldest(history))
                run = least(run, oldest(history) - next);
            memset(out, 0, (size_t)run * sizeof *out);
        }
        out += run;
        next += run;
    }
}

struct sample_faults history_faults(const struct history *history, int64_t first, size_t count)
{
    struct sample_faults total = {0, 0};
    int64_t end = least(first + (int64_t)count, history->end);
    if (first < oldest(history))
        first = oldest(history);
    for (int64_t next = first - first % GRANULE; next < end; next += GRANULE) {
        total.clipped += faults_at(history, next)->clipped;
        total.invalid += faults_at(history, next)->invalid;
    }
    return total;
}
