/* Follows the standard's schedule, or the user's period, and then any cancellation. */
#include "contrib/tx406/timeline.h"

#include <math.h>

/* The beacon is switched off as its last burst ends, and is in time with its cancellation. */
#define FIRST_CANCELLATION_S (CANCELLATION_FIRST_MAX_S - 1.0)

struct timeline timeline_start(const struct timing_config *config, enum schedule schedule,
                               unsigned seed)
{
    return (struct timeline){.config = *config, .schedule = schedule, .seed = seed, .number = 1};
}

static double interval_s(const struct timeline *timeline)
{
    const struct timing_config *config = &timeline->config;
    if (!isnan(config->period_s))
        return config->period_s +
               config->period_spread_s * schedule_dither(timeline->number, timeline->seed);
    if (!timeline_is_cancelling(timeline))
        return schedule_interval_s(timeline->schedule, timeline->number, timeline->seed);
    long number = timeline->number - config->count;
    return number == 1 ? FIRST_CANCELLATION_S
                       : schedule_interval_s(SCHEDULE_CANCELLATION, number, timeline->seed);
}

void timeline_advance(struct timeline *timeline)
{
    timeline->number++;
    timeline->time_s += interval_s(timeline);
}

bool timeline_has_ended(const struct timeline *timeline)
{
    const struct timing_config *config = &timeline->config;
    return config->count > 0 &&
           timeline->number > config->count + (config->cancel ? CANCELLATION_BURSTS : 0);
}

bool timeline_is_cancelling(const struct timeline *timeline)
{
    return timeline->config.cancel && timeline->number > timeline->config.count;
}

double timeline_shortest_interval_s(const struct timeline *timeline)
{
    const struct timing_config *config = &timeline->config;
    if (config->count == 1 && !config->cancel)
        return INFINITY;
    if (!isnan(config->period_s))
        return config->period_s - config->period_spread_s;
    if (config->cancel)
        return FIRST_CANCELLATION_S;
    return timeline->schedule == SCHEDULE_ELT_DT ? ELT_DT_PHASE1_MIN_S : PERIOD_MIN_S;
}
