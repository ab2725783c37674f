#include "dsp/detect/candidates.h"

#include <math.h>
#include <stdlib.h>

#define HIDDEN_WITHIN_HZ 1500.0
#define HIDDEN_SHARE     0.1

/* Peaks as close as this are one tone, and a burst is at its strongest as soon after it starts. */
enum {
    SAME_BINS = 3,
    SAME_FRAMES = 2,
};

static void add(struct candidates *candidates, const struct peak *peak)
{
    struct peak *rival = NULL; /* the same tone, or else the weakest */
    bool same = false;
    for (int i = 0; i < candidates->count && !same; i++) {
        struct peak *each = &candidates->items[i];
        same = abs(each->bin - peak->bin) <= SAME_BINS && peak->frame - each->frame <= SAME_FRAMES;
        if (same || !rival || each->power < rival->power)
            rival = each;
    }
    if (!same) {
        candidates->seen++;
        if (candidates->count < CANDIDATES_MAX) {
            candidates->items[candidates->count++] = *peak;
            return;
        }
        candidates->shed++;
    }
    if (rival && peak->power > rival->power)
        *rival = *peak;
}

void candidates_add(struct candidates *candidates, const struct peaks *peaks)
{
    for (int i = 0; i < peaks->count; i++)
        if (peaks->items[i].rising)
            add(candidates, &peaks->items[i]);
}

static bool must_wait(const struct candidates *candidates, const struct peak *peak,
                      int64_t last_frame)
{
    if (peak->frame > last_frame)
        return true;
    if (peak->frame <= last_frame - CANDIDATES_MAX_DELAY)
        return false;
    for (int i = 0; i < candidates->count; i++) {
        const struct peak *other = &candidates->items[i];
        if (other->power > peak->power && other->frame <= peak->frame + SAME_FRAMES + 1)
            return true;
    }
    return false;
}

bool candidates_take(struct candidates *candidates, int64_t last_frame, struct peak *taken)
{
    int best = -1;
    for (int i = 0; i < candidates->count; i++) {
        const struct peak *peak = &candidates->items[i];
        if ((best < 0 || peak->power > candidates->items[best].power) &&
            !must_wait(candidates, peak, last_frame))
            best = i;
    }
    if (best < 0)
        return false;
    *taken = candidates->items[best];
    candidates_remove(candidates, best);
    return true;
}

void candidates_remove(struct candidates *candidates, int index)
{
    candidates->items[index] = candidates->items[--candidates->count];
}

void candidates_remove_hidden(struct candidates *candidates, const struct peak *stronger)
{
    for (int i = candidates->count - 1; i >= 0; i--) {
        const struct peak *peak = &candidates->items[i];
        if (llabs(peak->frame - stronger->frame) <= SAME_FRAMES &&
            fabs(peak->offset_hz - stronger->offset_hz) < HIDDEN_WITHIN_HZ &&
            peak->power < HIDDEN_SHARE * stronger->power)
            candidates_remove(candidates, i);
    }
}

int64_t candidates_first_frame(const struct candidates *candidates)
{
    int64_t first = INT64_MAX;
    for (int i = 0; i < candidates->count; i++)
        if (candidates->items[i].frame < first)
            first = candidates->items[i].frame;
    return first;
}
