/* When each burst of a run is sent, and with what content, whatever its waveform. */
#pragma once

#include "contrib/tx406/payload.h"
#include "decoder/schedule.h"

/* A place in a run. A copy can be walked ahead to see what is to come. */
struct timeline {
    const struct config *config;
    enum schedule schedule;
    long count; /* of the bursts before any cancellation; 0 for no end */

    long number;   /* of the next burst, from 1 */
    double time_s; /* of its start, from the start of the first */
    enum burst_content content;

    long regular; /* the same of the latest that is not an extra one, up to the next */
    double regular_time_s;
};

/* `config` must outlast the timeline. */
struct timeline timeline_start(const struct config *config, enum schedule schedule);
void timeline_advance(struct timeline *timeline);
bool timeline_has_ended(const struct timeline *timeline);

/* No interval of the run is shorter. Infinite if there is only one burst. */
double timeline_shortest_interval_s(const struct timeline *timeline);
