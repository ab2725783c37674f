/* The last half minute of a tone's phase, and the frequency that it shows at any time in it. */
#pragma once

#include <stdint.h>

#include "dsp/measure/estimate.h"

enum {
    PHASE_LOG_SIZE = 4096
};

/* Entry n ends at n periods from the start of the stream. Start with zeros and a period. */
struct phase_log {
    double period_s;
    int64_t next; /* the number of the entry that comes next */
    double total_cycles;
    struct phase_entry {
        double cycles; /* since the entry before; exact, however large the total has grown */
        double total_cycles;
        bool seen; /* otherwise `cycles` is a guess */
    } entries[PHASE_LOG_SIZE];
};

/* Adds entry `number`. Those missing before it are guessed to have had the frequency `held_hz`. */
void phase_log_add(struct phase_log *log, int64_t number, double cycles, bool seen, double held_hz);

/* The cycles from the start of the stream. Beyond the log, the tone is taken to be at `held_hz`. */
double phase_log_cycles(const struct phase_log *log, double time_s, double held_hz);

struct interval {
    double from_s;
    double to_s;
};

/* The mean frequency in a window that lies within a burst. NaN if the tone was lost. */
struct estimate phase_log_frequency_hz(const struct phase_log *log, struct interval window,
                                       struct interval burst);
