/* The designed repetition sequences. */
#include "decoder/schedule.h"

#include <math.h>

/* Shares no factor with the window, so stepping by it visits every value once. */
enum {
    DITHER_STRIDE = 7,
};

double schedule_dither(long number, unsigned seed)
{
    long step = (number % SCHEDULE_WINDOW + seed % SCHEDULE_WINDOW) * DITHER_STRIDE;
    return 2.0 * (double)(step % SCHEDULE_WINDOW) / (SCHEDULE_WINDOW - 1) - 1.0;
}

static double middle(double min_s, double max_s)
{
    return (min_s + max_s) / 2.0;
}

/* Puts the smallest and the largest value in the middle of the room that each is allowed. */
static double dithered(double min_s, double max_s, double extreme_s, double dither)
{
    return middle(min_s, max_s) + dither * (max_s - min_s - extreme_s) / 2.0;
}

double schedule_interval_s(enum schedule schedule, long number, unsigned seed)
{
    double dither = schedule_dither(number, seed);
    if (schedule == SCHEDULE_ORDINARY)
        return dithered(PERIOD_MIN_S, PERIOD_MAX_S, PERIOD_EXTREME_S, dither);
    if (schedule == SCHEDULE_CANCELLATION)
        return middle(CANCELLATION_MIN_S, CANCELLATION_MAX_S);
    if (number <= ELT_DT_PHASE1_LAST_BURST)
        return middle(ELT_DT_PHASE1_MIN_S, ELT_DT_PHASE1_MAX_S);
    if (number <= ELT_DT_PHASE2_LAST_BURST)
        return middle(ELT_DT_PHASE2_MIN_S, ELT_DT_PHASE2_MAX_S);
    return dithered(ELT_DT_PHASE3_MIN_S, ELT_DT_PHASE3_MAX_S, ELT_DT_PHASE3_EXTREME_S, dither);
}

/* T.001 figure 2.1: with the 2nd burst and every 4th, the 1st and every 6th, the 16th and every
 * 30th. */
double schedule_3ld_delay_s(long number)
{
    if (number <= ELT_DT_PHASE1_LAST_BURST)
        return number % 4 == 2 ? 0.0 : NAN;
    if (number <= ELT_DT_PHASE2_LAST_BURST)
        return (number - ELT_DT_PHASE1_LAST_BURST) % 6 == 1 ? ELT_DT_PHASE2_3LD_DELAY_S : NAN;
    return (number - ELT_DT_PHASE2_LAST_BURST) % 30 == 16 ? ELT_DT_PHASE3_3LD_DELAY_S : NAN;
}
