/* What the loopback sends for each line of the report, and what a measurement of it shows. */
#pragma once

#include "rxd/judge/lines.h"
#include "rxd/judge/result.h"

enum {
    SWEEP_MAX_STEPS = 5
};

/* What must be known of the transmitter for its figure to be taken as true. */
enum need {
    NEEDS_NOTHING,
    NEEDS_CLOCK,
    NEEDS_LEVEL,
};

/* How tx406 is made to send a value of one line. */
struct sweep {
    int line;
    const char *option;
    double scale; /* the option takes scale * value + offset; 0 stands for 1 */
    double offset;
    double allowance;  /* how far tx406 itself may miss the value */
    double span;       /* between the ends, where the limit has only one that says nothing of it */
    bool from_nominal; /* the steps go down from what the nominal burst reads */
    enum need need;
    int bursts;           /* 0 stands for 1; more make a series */
    const char *argument; /* one more for tx406, or NULL */
};

/* For each generation's waveform. Each ends with a row that has no option. */
extern const struct sweep *const sweeps[];

/* Writes the values to send, from below `limit` to above it, and returns how many they are. */
int sweep_values(const struct sweep *sweep, struct limit limit, double values[SWEEP_MAX_STEPS]);

struct sweep_step {
    const struct sweep *sweep;
    double sent;
    double sent_uncertainty;
    struct measurement measured; /* with the verdict that a beacon would get */
    enum verdict site;
    const char *note; /* why the site's verdict is no pass; or NULL */
};

/* Gives the site's verdict, from what was sent and measured. */
void sweep_step_judge(struct sweep_step *step);
