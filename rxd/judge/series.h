/* Judges one beacon's bursts together: a pure function of records and the operator's marks. */
#pragma once

#include <stddef.h>

#include "decoder/position.h"
#include "decoder/schedule.h"
#include "rxd/judge/judge.h"
#include "rxd/judge/result.h"
#include "rxd/judge/run.h"
#include "rxd/record/incident.h"

/* Arrays are in order of time. Only `judge` and the records are needed. */
struct series_input {
    const struct judge_config *judge; /* applies on top of the limits that the records carry */
    const struct record *records;     /* of one beacon, judged; undecoded ones may lie between */
    size_t record_count;
    const struct run *run;
    const struct mark *marks;
    size_t mark_count;
    const struct incident *incidents; /* gaps, outages and stuck carriers */
    size_t incident_count;
};

/* What a series needs to know of a burst's message. */
struct content {
    bool self_test;
    bool cancellation;
    enum schedule schedule;
    bool epirb;
    bool elt;
    bool elt_dt;
    bool designator; /* carries the aircraft operator's 3LD */
    bool user_protocol;
    bool has_position;
    bool fine_position; /* as fine as its protocol allows */
    bool external_position;
    struct position position;
    int rls_bits; /* 109-114, or -1 */
};

struct period_rules;

/* A burst in its place in the series. NaN stands for what is not known. */
struct series_burst {
    const struct record *record;
    struct content content;
    bool follows; /* the one before, with no gap, restart or silence between */
    int missing;  /* bursts that should have come just before it */
    bool extra;   /* outside the regular schedule */
    double period_s;
    double period_uncertainty_s;
    struct limit period_limit_s;
    const struct period_rules *rules; /* for that period; NULL if it has no statistics */

    /* Over the 18 bursts that end with this one. */
    double nominal_frequency_hz;
    double short_term_stability;
    double slope_per_min;
    double residual;
    double slope_limit_per_min; /* NaN where slope and residual are not judged */
};

enum event_kind {
    EVENT_GAP,
    EVENT_MISSING,
    EVENT_SILENCE,
    EVENT_RLS_BITS,
};

struct series_event {
    enum event_kind kind;
    const struct record *record; /* the burst that showed it */
    char text[96];
};

/* It points into its input, which must outlast it. */
struct series {
    struct series_input input;
    enum waveform waveform;      /* of the bursts that were decoded */
    struct series_burst *bursts; /* all but the self-tests */
    size_t burst_count;
    size_t living_count; /* the first of those; fewer only after a proven lifetime */
    struct series_burst *self_tests;
    size_t self_test_count;
    struct series_event *events; /* in order of time */
    size_t event_count;
    struct result results[LINE_COUNT];
    struct result self_test_results[LINE_COUNT];
    enum verdict verdict;
};

/* Returns false if memory is short. Either way the series must be freed. */
bool series_judge(const struct series_input *input, struct series *series);
void series_free(struct series *series);

/* A record's measurement as the series judges it, with the settings on top of its own limit. */
struct measurement series_measurement(const struct series *series, const struct record *record,
                                      enum quantity quantity);
