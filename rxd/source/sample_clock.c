/* Two followers of the least lag: one to find losses, and one to tell the time. */
#include "rxd/source/sample_clock.h"

#include <math.h>

/* How fast each may rise. The slower is still above the error of any crystal. */
#define USUAL_SLEW 0.1
#define LEAST_SLEW 300e-6

/* Losses too small to find can add up. Times are never left further behind than this. */
#define MAX_TIME_ERROR_S 0.5

bool sample_clock_is_late(const struct sample_clock *clock, double lag_s)
{
    return clock->started && lag_s - clock->usual_lag_s > clock->threshold_s;
}

double sample_clock_loss(const struct sample_clock *clock, double lag_s, double least_ahead_s)
{
    /* The blocks that queued up before a loss are later still than those after it. */
    bool still_catching_up = lag_s - least_ahead_s > clock->threshold_s / 2;
    if (still_catching_up || !sample_clock_is_late(clock, least_ahead_s))
        return 0;
    return least_ahead_s - clock->usual_lag_s;
}

double sample_clock_advance(struct sample_clock *clock, double end_s, double lag_s, double lost_s)
{
    if (!clock->started)
        clock->usual_lag_s = clock->least_lag_s = lag_s;
    double step_s = end_s - clock->end_s;
    clock->started = true;
    clock->end_s = end_s;
    clock->usual_lag_s += lost_s;
    if (!sample_clock_is_late(clock, lag_s))
        clock->usual_lag_s = fmin(lag_s, clock->usual_lag_s + USUAL_SLEW * step_s);
    clock->least_lag_s = fmin(lag_s, clock->least_lag_s + lost_s + LEAST_SLEW * step_s);
    clock->least_lag_s = fmax(clock->least_lag_s, clock->usual_lag_s - MAX_TIME_ERROR_S);
    return end_s + clock->least_lag_s;
}
