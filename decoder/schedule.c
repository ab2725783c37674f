/* The designed repetition sequences. */
#include "decoder/schedule.h"

#include <math.h>

#include "decoder/bits.h"

/* Shares no factor with the window, so stepping by it visits every value once. */
enum {
    DITHER_STRIDE = 7,
};

/* T.018: the type of a second-generation message's rotating field. */
enum {
    ROTATING_TYPE_FIRST_BIT = 155,
    ROTATING_TYPE_LAST_BIT = 158,
    ROTATING_TYPE_TWO_WAY = 4,
};

enum schedule schedule_of(const struct message *message)
{
    if (message->beacon_type == BEACON_ELT_DT)
        return SCHEDULE_ELT_DT;
    if (message->generation == 1)
        return SCHEDULE_ORDINARY;
    uint64_t type = bits_get(message->bits, ROTATING_TYPE_FIRST_BIT, ROTATING_TYPE_LAST_BIT);
    return type == ROTATING_TYPE_TWO_WAY ? SCHEDULE_GEN2_TWO_WAY : SCHEDULE_GEN2;
}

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

static double gen2_interval_s(long number, long phase2_bursts, double dither)
{
    if (number <= GEN2_PHASE1_LAST_BURST)
        return middle(ELT_DT_PHASE1_MIN_S, ELT_DT_PHASE1_MAX_S);
    if (number <= GEN2_PHASE1_LAST_BURST + phase2_bursts)
        return dithered(GEN2_PHASE2_MIN_S, GEN2_PHASE2_MAX_S, GEN2_EXTREME_S, dither);
    return dithered(GEN2_PHASE3_MIN_S, GEN2_PHASE3_MAX_S, GEN2_EXTREME_S, dither);
}

double schedule_interval_s(enum schedule schedule, long number, unsigned seed)
{
    double dither = schedule_dither(number, seed);
    if (schedule == SCHEDULE_ORDINARY)
        return dithered(PERIOD_MIN_S, PERIOD_MAX_S, PERIOD_EXTREME_S, dither);
    if (schedule == SCHEDULE_CANCELLATION)
        return middle(CANCELLATION_MIN_S, CANCELLATION_MAX_S);
    if (schedule == SCHEDULE_GEN2)
        return gen2_interval_s(number, GEN2_PHASE2_BURSTS, dither);
    if (schedule == SCHEDULE_GEN2_TWO_WAY)
        return gen2_interval_s(number, GEN2_TWO_WAY_PHASE2_BURSTS, dither);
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
