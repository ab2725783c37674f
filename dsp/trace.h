/* A curve behind a measurement, for people to look at. */
#pragma once

enum {
    TRACE_MAX_POINTS = 2048,
    TRACE_MAX_MARKS = 4,
    TRACES_MAX = 8,
};

struct trace {
    const char *name; /* its key in JSON */
    const char *x_unit;
    const char *y_unit;
    double x_start;
    double x_step;
    int count;
    float y[TRACE_MAX_POINTS];
    int mark_count;
    struct trace_mark {
        const char *label;
        double x;
        double y;
    } marks[TRACE_MAX_MARKS]; /* the measuring points */
};

/*
 * A first-generation burst has `phase` (rad over ms, the first bits), `rising_edge` and
 * `falling_edge` (rad over us, averaged), `power_ramp` (% of the settled power over ms), and
 * `spectrum` and `mask` (dBc over kHz from the carrier). One that cannot be made is left out.
 */
struct traces {
    int count;
    struct trace items[TRACES_MAX];
};
