/* Words the gaps in a stream, and sums them up when there are too many to log one by one. */
#pragma once

#include <stdbool.h>

#include "rxd/record/incident.h"

enum {
    GAPS_LOGGED_SINGLY = 10, /* in each period */
    GAP_PERIOD_S = 60,       /* of the stream */
};

/* Start with one that is all zeros. */
struct gap_tally {
    double period_start_s;
    int count;           /* in this period */
    struct incident sum; /* of those beyond the first few */
};

/* Writes the text of `gap`. True if it is to be logged now. `cause` may be NULL. */
bool gap_tally_add(struct gap_tally *tally, struct incident *gap, const char *cause);

/* True, once, when the period is over at `offset_s` and `sum` is to be logged. */
bool gap_tally_close(struct gap_tally *tally, double offset_s, struct incident *sum);
