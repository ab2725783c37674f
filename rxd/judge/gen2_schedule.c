/*
 * The schedule of a second-generation beacon, C/S T.018. The phase is told from the intervals
 * themselves, so reception may begin anywhere.
 */
#include "decoder/schedule.h"
#include "rxd/judge/parts.h"

#define NEARLY 0.1 /* a lone interval this near to a phase's limits is taken for one of it */

enum {
    PHASES = 3
};

struct phase {
    struct limit interval_s;
    int bursts; /* 0 for no end */
    int judged; /* random intervals whose statistics count; 0 where the interval is fixed */
    double stddev_min_s;
};

/* clang-format off */
#define FAST_S {ELT_DT_PHASE1_MIN_S, ELT_DT_PHASE1_MAX_S}
#define USUAL(phase2_bursts) { \
    {FAST_S, GEN2_PHASE1_LAST_BURST, 0, NAN}, \
    {{GEN2_PHASE2_MIN_S, GEN2_PHASE2_MAX_S}, phase2_bursts, 59, GEN2_STDDEV_MIN_S}, \
    {{GEN2_PHASE3_MIN_S, GEN2_PHASE3_MAX_S}, 0, 50, GEN2_STDDEV_MIN_S}}

static const struct phase schedules[][PHASES] = {
    [SCHEDULE_GEN2] = USUAL(GEN2_PHASE2_BURSTS),
    [SCHEDULE_GEN2_TWO_WAY] = USUAL(GEN2_TWO_WAY_PHASE2_BURSTS),
    [SCHEDULE_ELT_DT] = {
        {FAST_S, ELT_DT_PHASE1_LAST_BURST, 0, NAN},
        {{ELT_DT_PHASE2_MIN_S, ELT_DT_PHASE2_MAX_S},
         ELT_DT_PHASE2_LAST_BURST - ELT_DT_PHASE1_LAST_BURST, 0, NAN},
        {{ELT_DT_PHASE3_MIN_S, ELT_DT_PHASE3_MAX_S}, 0, 73, ELT_DT_PHASE3_STDDEV_MIN_S}},
};

static const struct {
    int interval, bursts, min, max, stddev;
} lines[PHASES] = {
    {.interval = SERIES_PHASE1_INTERVAL_S, .bursts = SERIES_PHASE1_BURSTS},
    {SERIES_PHASE2_INTERVAL_S, SERIES_PHASE2_BURSTS,
     SERIES_PHASE2_MIN_S, SERIES_PHASE2_MAX_S, SERIES_PHASE2_STDDEV_S},
    {.interval = SERIES_PHASE3_INTERVAL_S,
     .min = SERIES_PHASE3_MIN_S, .max = SERIES_PHASE3_MAX_S, .stddev = SERIES_PHASE3_STDDEV_S},
};
/* clang-format on */

struct progress {
    struct series *series;
    const struct phase *phases;
    int phase;      /* -1 until an interval has shown it */
    int count;      /* of bursts in this phase */
    bool all_heard; /* the count began with the phase */

    /* Of its first intervals. */
    int intervals;
    bool has_gaps;
    struct limit extremes_s;
    double sum_s;
    double squares;
    double uncertainty_s;
};

static double usual_s(const struct phase *phase)
{
    return (phase->interval_s.min + phase->interval_s.max) / 2;
}

static int nearest_phase(const struct phase *phases, double interval_s)
{
    int i = 0;
    while (i + 1 < PHASES && interval_s > sqrt(usual_s(&phases[i]) * usual_s(&phases[i + 1])))
        i++;
    return i;
}

static void begin_phase(struct progress *progress, int phase, int count, bool all_heard)
{
    *progress = (struct progress){progress->series, progress->phases,      phase, count,
                                  all_heard,        .extremes_s = NO_LIMIT};
}

static void add_statistic(const struct progress *progress, int line, double value,
                          struct limit limit)
{
    struct measurement reading =
        reading_of(progress->series, line, value, progress->uncertainty_s, limit);
    struct result *result = &progress->series->results[line];
    if (progress->intervals < progress->phases[progress->phase].judged)
        result_add(result, &reading, STANDING_PROVISIONAL, "needs more of the phase's intervals");
    else if (progress->has_gaps)
        result_add(result, &reading, STANDING_EXCUSED, "a burst is missing from the intervals");
    else
        result_add(result, &reading, STANDING_COUNTED, NULL);
}

static void add_statistics(const struct progress *progress, const struct phase *phase)
{
    struct limit range = phase->interval_s;
    double mean_s = progress->sum_s / progress->intervals;
    add_statistic(progress, lines[progress->phase].min, progress->extremes_s.min,
                  (struct limit){range.min, range.min + GEN2_EXTREME_S});
    add_statistic(progress, lines[progress->phase].max, progress->extremes_s.max,
                  (struct limit){range.max - GEN2_EXTREME_S, range.max});
    add_statistic(progress, lines[progress->phase].stddev,
                  sqrt(fmax(progress->squares / progress->intervals - mean_s * mean_s, 0)),
                  (struct limit){phase->stddev_min_s, NAN});
}

/* Too many bursts show at once. Too few show only if the next phase was seen to follow. */
static void end_phase(const struct progress *progress, bool next_follows)
{
    if (progress->phase < 0)
        return;
    const struct phase *phase = &progress->phases[progress->phase];
    if (phase->bursts > 0 && (next_follows || progress->count > phase->bursts))
        count_bursts(progress->series, lines[progress->phase].bursts, progress->count,
                     progress->all_heard, (struct limit){phase->bursts, phase->bursts});
    if (progress->intervals > 1)
        add_statistics(progress, phase);
}

static void take_interval(struct progress *progress, struct series_burst *burst)
{
    const struct phase *phase = &progress->phases[progress->phase];
    burst->period_limit_s = phase->interval_s;
    series_count_within(progress->series, lines[progress->phase].interval, burst->period_s,
                        burst->period_uncertainty_s, phase->interval_s);
    if (progress->intervals == phase->judged)
        return;
    progress->intervals++;
    progress->extremes_s = (struct limit){fmin(progress->extremes_s.min, burst->period_s),
                                          fmax(progress->extremes_s.max, burst->period_s)};
    progress->sum_s += burst->period_s;
    progress->squares += burst->period_s * burst->period_s;
    if (isnan(burst->period_uncertainty_s) || burst->period_uncertainty_s > progress->uncertainty_s)
        progress->uncertainty_s = burst->period_uncertainty_s;
}

/* A missing burst makes one interval long, so it takes two to show a later phase. */
static int phase_shown(const struct progress *progress, double interval_s, double next_s)
{
    int own = nearest_phase(progress->phases, interval_s);
    if (!isnan(next_s))
        return nearest_phase(progress->phases, fmin(interval_s, next_s));
    struct limit range = progress->phases[own].interval_s;
    bool fits = interval_s > range.min * (1 - NEARLY) && interval_s < range.max * (1 + NEARLY);
    return fits || progress->phase < 0 ? own : progress->phase;
}

static void follow(struct progress *progress, struct series_burst *burst, double next_s)
{
    int shown = phase_shown(progress, burst->period_s, next_s);
    if (progress->phase > 0 && !isnan(next_s) && nearest_phase(progress->phases, next_s) == 0) {
        burst->follows = false; /* the beacon was switched off and on */
        burst->period_s = NAN;
        return;
    }
    if (progress->phase < 0) {
        begin_phase(progress, shown, 1, progress->all_heard && shown == 0);
    } else if (shown > progress->phase) {
        /* An interval that is too long here may hide the last burst of the phase before. */
        double excess_s = burst->period_s - progress->phases[shown].interval_s.max;
        bool may_hide = excess_s > 0 &&
                        excess_s < progress->phases[progress->phase].interval_s.max &&
                        progress->count < progress->phases[progress->phase].bursts;
        progress->all_heard &= !may_hide && !isnan(next_s);
        end_phase(progress, true);
        begin_phase(progress, shown, may_hide, true);
        if (may_hide) {
            burst->period_s = NAN;
            return;
        }
    }

    const struct phase *phase = &progress->phases[progress->phase];
    if (period_is_single_in(progress->series, burst, phase->interval_s))
        take_interval(progress, burst);
    progress->has_gaps |= burst->missing > 0 && progress->intervals < phase->judged;
    progress->count += 1 + burst->missing;
}

/* A two-way beacon says that it is one in every other burst. */
static enum schedule schedule_of_series(const struct series *series)
{
    for (size_t i = 0; i < series->burst_count; i++)
        if (series->bursts[i].content.schedule != SCHEDULE_GEN2)
            return series->bursts[i].content.schedule;
    return SCHEDULE_GEN2;
}

void judge_gen2_schedule(struct series *series)
{
    struct progress progress = {series, schedules[schedule_of_series(series)], .phase = -1};
    struct series_burst *end = series->bursts + series->burst_count;
    for (struct series_burst *burst = series->bursts; burst < end; burst++)
        if (burst->follows)
            period_measure(burst, burst - 1);

    for (struct series_burst *burst = series->bursts; burst < end; burst++) {
        if (burst->content.cancellation) {
            burst = judge_cancellation(series, burst);
            continue;
        }
        if (burst->follows)
            follow(&progress, burst, burst + 1 < end ? burst[1].period_s : NAN);
        if (!burst->follows) {
            end_phase(&progress, false);
            begin_phase(&progress, -1, 1, burst_opens(series, burst, MARK_ACTIVATION));
        }
    }
    end_phase(&progress, false);
    /* Any beacon may be switched off. Only one that cancels is held to the rules for that. */
    for (const struct series_burst *burst = series->bursts; burst < end; burst++) {
        if (burst->content.cancellation || burst->content.elt_dt) {
            judge_deactivations(series);
            break;
        }
    }
}
