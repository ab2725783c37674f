/*
 * The schedule of an ELT(DT), C/S T.001 2.2.1. The phase is told from
 * the intervals themselves, so reception may begin anywhere.
 */
#include "decoder/schedule.h"
#include "rxd/judge/parts.h"

#define BETWEEN_PHASE1_AND_2_S   7.5
#define BETWEEN_PHASE3_AND_ELT_S 40.0

enum phase {
    PHASE_1,
    PHASE_2,
    PHASE_3,
    PHASE_AS_ELT, /* the combined type */
    PHASE_AFTER_CRASH,
    PHASE_COUNT,
};

static const struct period_rules phase3_rules = {
    {ELT_DT_PHASE3_MIN_S, ELT_DT_PHASE3_MAX_S},
    ELT_DT_PHASE3_EXTREME_S,
    {ELT_DT_PHASE3_MIN_S, ELT_DT_PHASE3_MAX_S},
    {ELT_DT_PHASE3_STDDEV_MIN_S, NAN},
    true,
};

static const struct period_rules crash_rules = {
    {ELT_DT_CRASH_MIN_S, ELT_DT_CRASH_MAX_S},
    ELT_DT_CRASH_EXTREME_S,
    {ELT_DT_CRASH_MIN_S, ELT_DT_CRASH_MAX_S},
    {ELT_DT_CRASH_STDDEV_MIN_S, NAN},
    true,
};

/* A phase has either a fixed interval and length, or random periods. */
static const struct {
    int interval_line;
    int count_line;
    const struct period_rules *rules;
} phases[PHASE_COUNT] = {
    [PHASE_1] = {SERIES_PHASE1_INTERVAL_S, SERIES_PHASE1_BURSTS, NULL},
    [PHASE_2] = {SERIES_PHASE2_INTERVAL_S, SERIES_PHASE2_BURSTS, NULL},
    [PHASE_3] = {.rules = &phase3_rules},
    [PHASE_AS_ELT] = {.rules = &ordinary_rules},
    [PHASE_AFTER_CRASH] = {.rules = &crash_rules},
};

static double middle(struct limit limit)
{
    return (limit.min + limit.max) / 2;
}

static double usual_s(enum phase phase)
{
    const struct period_rules *rules = phases[phase].rules;
    return middle(rules ? rules->range_s : line_info(phases[phase].interval_line)->limit);
}

static enum phase nearest_phase(double period_s)
{
    enum phase phase = PHASE_1;
    while (phase + 1 < PHASE_COUNT && period_s > sqrt(usual_s(phase) * usual_s(phase + 1)))
        phase++;
    return phase;
}

/* From the burst before, or NaN. `index` may lie outside the series. */
static double interval_before_s(const struct series *series, ptrdiff_t index)
{
    if (index < 0 || (size_t)index >= series->burst_count || !series->bursts[index].follows)
        return NAN;
    return series->bursts[index].record->offset_s - series->bursts[index - 1].record->offset_s;
}

/* In phase 1 and as an ELT, a burst with the 3LD takes a regular place. Otherwise it is extra. */
static bool is_extra(const struct series *series, ptrdiff_t index)
{
    double nearby_s =
        fmin(interval_before_s(series, index - 1), interval_before_s(series, index + 2));
    return series->bursts[index].content.designator && nearby_s > BETWEEN_PHASE1_AND_2_S &&
           !(interval_before_s(series, index + 1) > BETWEEN_PHASE3_AND_ELT_S);
}

static void measure_periods(struct series *series)
{
    const struct series_burst *regular = NULL;
    for (size_t i = 0; i < series->burst_count; i++) {
        struct series_burst *burst = &series->bursts[i];
        burst->extra = is_extra(series, (ptrdiff_t)i);
        if (!burst->follows)
            regular = NULL;
        if (regular)
            period_measure(burst, regular);
        if (!burst->extra)
            regular = burst;
    }
}

/* The next regular period, or NaN. */
static double next_period_s(const struct series *series, const struct series_burst *burst)
{
    const struct series_burst *end = series->bursts + series->burst_count;
    do
        burst++;
    while (burst < end && burst->follows && burst->extra);
    return burst < end ? burst->period_s : NAN;
}

struct progress {
    bool known;
    enum phase phase;
    int count;      /* of bursts in this phase */
    bool all_heard; /* the count began with the phase */
};

static void end_phase(struct series *series, struct progress *progress, enum phase next, bool clean)
{
    if (!phases[progress->phase].rules)
        count_bursts(series, phases[progress->phase].count_line, progress->count,
                     progress->all_heard && clean,
                     line_info(phases[progress->phase].count_line)->limit);
    *progress = (struct progress){true, next, 0, clean};
}

static void judge_extra(struct series *series, const struct progress *progress,
                        struct series_burst *burst)
{
    if (progress->known && burst->period_s < usual_s(progress->phase))
        series_count(series,
                     progress->phase <= PHASE_2 ? SERIES_PHASE2_3LD_DELAY_S
                                                : SERIES_PHASE3_3LD_DELAY_S,
                     burst->period_s, burst->period_uncertainty_s);
    burst->period_s = NAN;
}

static void judge_regular(struct series *series, struct progress *progress,
                          struct series_burst *burst)
{
    double next_s = next_period_s(series, burst);
    enum phase own = nearest_phase(burst->period_s);
    enum phase next = isnan(next_s) ? own : nearest_phase(next_s);
    if (!progress->known) {
        progress->known = true;
        progress->phase = own < next ? own : next;
        progress->all_heard &= progress->phase == PHASE_1;
    } else if (next == PHASE_1 && progress->phase != PHASE_1 && !isnan(next_s)) {
        *progress = (struct progress){true, PHASE_1, 1, false}; /* a crash starts it again */
        burst->follows = false;
        burst->period_s = NAN;
        return;
    } else if (own > progress->phase && next > progress->phase) {
        /* With no period after it, a missing burst looks like the next phase. */
        end_phase(series, progress, own < next ? own : next, own == next && !isnan(next_s));
    }

    if (period_is_single(series, burst, usual_s(progress->phase))) {
        burst->rules = phases[progress->phase].rules;
        if (!burst->rules) {
            burst->period_limit_s = line_info(phases[progress->phase].interval_line)->limit;
            series_count(series, phases[progress->phase].interval_line, burst->period_s,
                         burst->period_uncertainty_s);
        }
    }
    progress->count += 1 + burst->missing;
    if (!burst->follows)
        *progress = (struct progress){.count = 1};
}

void judge_elt_dt_schedule(struct series *series)
{
    measure_periods(series);
    struct progress progress = {0};
    const struct series_burst *end = series->bursts + series->burst_count;
    for (struct series_burst *burst = series->bursts; burst < end; burst++) {
        if (burst->content.cancellation)
            burst = judge_cancellation(series, burst);
        else if (!burst->follows)
            progress = (struct progress){.count = !burst->extra,
                                         .all_heard = burst_opens(series, burst, MARK_ACTIVATION)};
        else if (burst->extra)
            judge_extra(series, &progress, burst);
        else if (isnan(burst->period_s))
            progress.count++;
        else
            judge_regular(series, &progress, burst);
    }
    judge_deactivations(series);
}
