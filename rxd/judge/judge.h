/* Limits and verdicts for one burst. */
#pragma once

#include "rxd/base/error.h"
#include "rxd/judge/lines.h"
#include "rxd/record/record.h"

/* What an inverted modulation sense means. Swapped I and Q in the receiver look just the same. */
enum inverted_sense {
    INVERTED_SENSE_AUTO, /* a fault from a radio; not judged from a recording */
    INVERTED_SENSE_FAIL,
    INVERTED_SENSE_IGNORE,
};

/* All zeros gives the standard's limits. */
struct judge_config {
    double channel_hz; /* the intended channel; 0 for the nearest one */
    enum inverted_sense inverted_sense;
    struct tighter_limit {
        bool given;
        struct limit limit;
    } tighter[LINE_COUNT];
};

/* Fills the record's limits, faults and verdicts, in place of any that it had. */
void judge_burst(const struct judge_config *config, struct record *record);

/* The verdict on a value with its uncertainty. Every verdict on a figure comes from here. */
enum verdict judge_value(const struct quantity_info *quantity, double value, double uncertainty,
                         struct limit limit);

/* Narrows the limit of the line named `key`. The standard's limit always applies as well. */
bool judge_tighten(struct judge_config *config, const char *key, struct limit limit,
                   struct error *error);
