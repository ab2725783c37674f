/* Fills in the curves behind the measurements. */
#pragma once

#include <math.h>

#include "dsp/trace.h"

/* Returns a new, empty trace. The caller adds no more than TRACES_MAX. */
static inline struct trace *traces_add(struct traces *traces, const char *name, const char *x_unit,
                                       const char *y_unit)
{
    struct trace *trace = &traces->items[traces->count++];
    *trace = (struct trace){.name = name, .x_unit = x_unit, .y_unit = y_unit};
    return trace;
}

/* Marks a measuring point, if it is known. */
static inline void trace_mark(struct trace *trace, const char *label, double x, double y)
{
    if (isfinite(x) && isfinite(y) && trace->mark_count < TRACE_MAX_MARKS)
        trace->marks[trace->mark_count++] = (struct trace_mark){label, x, y};
}
