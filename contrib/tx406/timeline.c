/* Follows the standard's schedule, or the user's period, and then any cancellation. */
#include "contrib/tx406/timeline.h"

#include <math.h>

/* The beacon is switched off as its last burst ends, and is in time with its cancellation. */
#define FIRST_CANCELLATION_S (CANCELLATION_FIRST_MAX_S - 1.0)

struct timeline timeline_start(const struct config *config, enum schedule schedule)
{
    return (struct timeline){
        .config = config,
        .schedule = schedule,
        .count = config->timing.count,
        .number = 1,
        .regular = 1,
    };
}

static double operator_delay_s(const struct timeline *timeline)
{
    bool has_operator = timeline->config->payload.operator_3ld[0] != '\0';
    return has_operator ? schedule_3ld_delay_s(timeline->regular) : NAN;
}

/* Moves on to the next content, and returns the standard's time for it. */
static double follow_schedule(struct timeline *timeline, unsigned seed)
{
    long cancellation = timeline->number - timeline->count;
    if (timeline->config->timing.cancel && cancellation > 0) {
        timeline->content = CONTENT_CANCELLATION;
        return timeline->time_s +
               (cancellation == 1 ? FIRST_CANCELLATION_S
                                  : schedule_interval_s(SCHEDULE_CANCELLATION, cancellation, seed));
    }
    if (timeline->content == CONTENT_USUAL && operator_delay_s(timeline) > 0.0) {
        timeline->content = CONTENT_OPERATOR;
        return timeline->time_s + operator_delay_s(timeline);
    }
    timeline->regular++;
    timeline->regular_time_s += schedule_interval_s(timeline->schedule, timeline->regular, seed);
    timeline->content = operator_delay_s(timeline) == 0.0 ? CONTENT_OPERATOR : CONTENT_USUAL;
    return timeline->regular_time_s;
}

void timeline_advance(struct timeline *timeline)
{
    const struct timing_config *timing = &timeline->config->timing;
    unsigned seed = (unsigned)timeline->config->seed;
    timeline->number++;
    double scheduled_s = follow_schedule(timeline, seed);
    if (isnan(timing->period_s))
        timeline->time_s = scheduled_s;
    else
        timeline->time_s +=
            timing->period_s + timing->period_spread_s * schedule_dither(timeline->number, seed);
}

bool timeline_has_ended(const struct timeline *timeline)
{
    long cancellations = timeline->config->timing.cancel ? CANCELLATION_BURSTS : 0;
    return timeline->count > 0 && timeline->number > timeline->count + cancellations;
}

double timeline_shortest_interval_s(const struct timeline *timeline)
{
    const struct timing_config *timing = &timeline->config->timing;
    if (timeline->count == 1 && !timing->cancel)
        return INFINITY;
    if (!isnan(timing->period_s))
        return timing->period_s - timing->period_spread_s;
    if (timing->cancel)
        return FIRST_CANCELLATION_S;
    return timeline->schedule == SCHEDULE_ORDINARY ? PERIOD_MIN_S : ELT_DT_PHASE1_MIN_S;
}
