/* When a homer is on the air: its breaks, and the share of time that they leave it. */
#pragma once

#include "dsp/measure/estimate.h"

/* Start from keying_start(). A cycle runs from the end of one break to the end of the next. */
struct keying {
    bool on;
    bool start_seen;  /* it was off when the watch began */
    double watched_s; /* the latest instant that was noted */
    double first_on_s;
    double last_on_s;
    double run_start_s; /* when it last came on */
    int breaks;
    double break_s; /* the latest */
    double longest_run_s;

    /* Since keying_restart_tally(). */
    double longest_break_s;
    struct keying_cycles {
        int count;
        double total_s;
        double off_s;
    } cycles, latest_cycle;
};

struct keying keying_start(void);

/* Takes the carrier's level, as a share of its level when on, at ever later instants. */
void keying_note(struct keying *keying, double time_s, double level);

/* Whether it came on and, so far, has been on no longer than in a self-test. */
bool keying_is_brief(const struct keying *keying);

/*
 * From 0 to 1. It does not exist until the homer was watched for a whole burst period. `edge_s` is
 * the standard deviation of an instant of coming on or going off.
 */
struct estimate keying_share(const struct keying *keying, double edge_s);

/* It does not exist if no break has ended since the tally began. */
struct estimate keying_longest_break_s(const struct keying *keying, double edge_s);

void keying_restart_tally(struct keying *keying);
