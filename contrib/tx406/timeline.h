/* When each burst of a run is sent, whatever its waveform. */
#pragma once

#include "contrib/tx406/config.h"
#include "decoder/schedule.h"

/* A place in a run. A copy can be walked ahead to see what is to come. */
struct timeline {
    struct timing_config config;
    enum schedule schedule;
    unsigned seed;
    long number;   /* of the next burst, from 1 */
    double time_s; /* of its start, from the start of the first */
};

struct timeline timeline_start(const struct timing_config *config, enum schedule schedule,
                               unsigned seed);
void timeline_advance(struct timeline *timeline);

/* Each speaks of the next burst. */
bool timeline_has_ended(const struct timeline *timeline);
bool timeline_is_cancelling(const struct timeline *timeline);

/* No interval of the run is shorter. Infinite if there is only one burst. */
double timeline_shortest_interval_s(const struct timeline *timeline);
