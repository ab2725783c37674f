/* The parts of series_judge(), and what they share. Private to this folder. */
#pragma once

#include "rxd/judge/series.h"

/* How well an operator can time a mark. */
#define MARK_UNCERTAINTY_S 1.0

#define SIGMAS_95 1.96 /* in an uncertainty */

/* The parts, in the order in which they run. */
void judge_ordinary_schedule(struct series *series);
void judge_elt_dt_schedule(struct series *series);
void judge_gen2_schedule(struct series *series);
void judge_first_bursts(struct series *series);
void judge_lifetime(struct series *series); /* may lower living_count */
void judge_repetition(struct series *series);
void judge_stability(struct series *series);
void judge_navigation(struct series *series);
void judge_return_link(struct series *series);
void judge_self_tests(struct series *series);

/* Cancellations: cancellation.c */

/* Takes the cancellations that begin at `first`, and returns the last of them. */
struct series_burst *judge_cancellation(struct series *series, struct series_burst *first);
void judge_deactivations(struct series *series);

/* Readings: readings.c */

/* A value with its verdict, by `limit` and whatever the settings make of it. */
struct measurement reading_of(const struct series *series, int line, double value,
                              double uncertainty, struct limit limit);

/* Each adds a reading to the line's result. */
void series_count_within(struct series *series, int line, double value, double uncertainty,
                         struct limit limit);
void series_count(struct series *series, int line, double value, double uncertainty);
void series_excuse(struct series *series, int line, double value, const char *note);

/* A count that may lack some bursts is judged only if it has reached its limit all the same. */
void count_bursts(struct series *series, int line, int count, bool all_heard, struct limit limit);

/* For a wait that had not ended when the bursts did: it can only be too long. */
void series_count_if_late(struct series *series, int line, double value, double uncertainty,
                          struct limit limit);

/* A burst has at most one event of each kind. */
void series_note_event(struct series *series, enum event_kind kind, const struct record *record,
                       const char *format, ...) __attribute__((format(printf, 4, 5)));

/* Chance: chance.c */

/* Makes marginal each measurement in `results` whose only failures are to be expected of noise. */
void allow_for_chance(const struct series *series, const struct series_burst *bursts, size_t count,
                      struct result *results);

/* Marks: marks.c */

enum {
    SWITCH_MARKS = 1U << MARK_ACTIVATION | 1U << MARK_DEACTIVATION
};

bool series_is(const struct series *series, enum condition condition);

/* Seconds from a mark to a burst; NaN if the burst has no time. */
double seconds_since(const struct mark *mark, const struct series_burst *burst);

/* The latest mark at or before a burst whose kind is in `kinds`, a set of 1 << kind; or NULL. */
const struct mark *mark_before(const struct series *series, const struct series_burst *burst,
                               unsigned kinds);

/* The bursts from a mark up to the next one whose kind is in `until`. */
struct burst_range {
    const struct series_burst *begin;
    const struct series_burst *end;
};

struct burst_range bursts_after(const struct series *series, const struct mark *mark,
                                unsigned until);

/* Whether the receiver was listening all the way from a mark to a burst. */
bool listened_since(const struct series *series, const struct mark *mark,
                    const struct series_burst *burst);

/* Whether a burst is the first after a mark of this kind, with nothing unheard between. */
bool burst_opens(const struct series *series, const struct series_burst *burst,
                 enum mark_kind kind);

/* How long the receiver is known to have heard nothing from `time_us` to the end of the run. */
double silence_after_s(const struct series *series, int64_t time_us);

/* Periods: periods.c and repetition.c */

struct period_rules {
    struct limit range_s;
    double extreme_s; /* the smallest and the largest must come this near to the ends */
    struct limit mean_s;
    struct limit stddev_s;
    bool stddev_by_chance; /* truly random periods often miss this limit */
};

extern const struct period_rules ordinary_rules;

/* Sets a burst's period to the time since `earlier`, which is in the same stretch. */
void period_measure(struct series_burst *burst, const struct series_burst *earlier);

/*
 * Returns whether a burst's period is one period of about `usual_s`. If not, it is cleared, and
 * the missing bursts or the silence are noted.
 */
bool period_is_single(struct series *series, struct series_burst *burst, double usual_s);

/* The same for periods that may lie anywhere in a wider range. */
bool period_is_single_in(struct series *series, struct series_burst *burst, struct limit range_s);
