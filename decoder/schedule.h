/* When a beacon sends: the limits, and a sequence designed to meet them. */
#pragma once

#include "decoder/message.h"

enum {
    SCHEDULE_WINDOW = 18, /* successive periods that are judged together (unconfirmed) */
};

/* Ordinary beacons. The range is T.001 2.2.1; the statistics are T.007's (unconfirmed). */
#define PERIOD_MIN_S        47.5
#define PERIOD_MAX_S        52.5
#define PERIOD_EXTREME_S    0.5 /* the smallest and the largest come this near to the ends */
#define PERIOD_MEAN_MIN_S   48.5
#define PERIOD_MEAN_MAX_S   51.5
#define PERIOD_STDDEV_MIN_S 0.5
#define PERIOD_STDDEV_MAX_S 2.0
#define FIRST_BURST_MIN_S   47.5 /* after activation, T.001 4.5.6 */

/* ELT(DT)s, T.001 2.2.1. Bursts count from 1, and each limit is on the interval before one. */
enum {
    ELT_DT_PHASE1_LAST_BURST = 24,
    ELT_DT_PHASE2_LAST_BURST = 42,
};
#define ELT_DT_FIRST_BURST_MAX_S   5.0 /* T.001 4.5.6 */
#define ELT_DT_PHASE1_MIN_S        4.8
#define ELT_DT_PHASE1_MAX_S        5.0
#define ELT_DT_PHASE2_MIN_S        9.8
#define ELT_DT_PHASE2_MAX_S        10.0
#define ELT_DT_PHASE3_MIN_S        27.0
#define ELT_DT_PHASE3_MAX_S        30.0
#define ELT_DT_PHASE3_EXTREME_S    0.2
#define ELT_DT_PHASE3_STDDEV_MIN_S 0.8

/* The crash-survivable type starts again after a crash, and slows down after this burst. */
enum {
    ELT_DT_CRASH_LAST_FAST_BURST = 95,
};
#define ELT_DT_CRASH_MIN_S        115.0
#define ELT_DT_CRASH_MAX_S        125.0
#define ELT_DT_CRASH_EXTREME_S    0.2
#define ELT_DT_CRASH_STDDEV_MIN_S 2.5

/*
 * Bursts that carry the operator's designator (3LD), T.001 figure 2.1. In phase 1 they take the
 * place of others. Later they are extra: not counted above, and this long after the burst before.
 */
#define ELT_DT_PHASE2_3LD_DELAY_S    5.0
#define ELT_DT_PHASE3_3LD_DELAY_S    15.0
#define ELT_DT_3LD_DELAY_TOLERANCE_S 0.5

/* An ELT(DT) that is switched off cancels its alert, T.001 3.4. */
enum {
    CANCELLATION_BURSTS = 10,
};
#define CANCELLATION_FIRST_MAX_S 5.0 /* after deactivation */
#define CANCELLATION_MIN_S       9.5
#define CANCELLATION_MAX_S       10.5

/*
 * Second generation, T.018. An ELT(DT) and a cancellation keep the schedules above. Other beacons
 * begin at an ELT(DT)'s first interval, and go on in two random phases.
 */
enum {
    GEN2_PHASE1_LAST_BURST = 6,
    GEN2_PHASE2_BURSTS = 59,
    GEN2_TWO_WAY_PHASE2_BURSTS = 119,
};
#define GEN2_FIRST_BURST_MAX_S       5.0
#define GEN2_EPIRB_FIRST_BURST_MAX_S 8.0
#define GEN2_PHASE2_MIN_S            25.0
#define GEN2_PHASE2_MAX_S            35.0
#define GEN2_PHASE3_MIN_S            115.0
#define GEN2_PHASE3_MAX_S            125.0
#define GEN2_EXTREME_S               0.2
#define GEN2_STDDEV_MIN_S            2.5

enum schedule {
    SCHEDULE_ORDINARY,
    SCHEDULE_ELT_DT,
    SCHEDULE_CANCELLATION,
    SCHEDULE_GEN2,
    SCHEDULE_GEN2_TWO_WAY,
};

/* The schedule of the beacon that sent this, while it is active. */
enum schedule schedule_of(const struct message *message);

/*
 * The interval from the start of burst `number` - 1 to the start of burst `number`, which is 2 or
 * more. Any SCHEDULE_WINDOW successive intervals of one phase meet its statistics, as random ones
 * often do not. Beacons with different seeds do not stay in step.
 */
double schedule_interval_s(enum schedule schedule, long number, unsigned seed);

/* The pattern behind it: any SCHEDULE_WINDOW successive values cover -1 to 1 in even steps. */
double schedule_dither(long number, unsigned seed);

/*
 * For an ELT(DT) that sends its operator's designator: how long after burst `number` it does so.
 * 0 means in that burst itself, and NaN that it does not.
 */
double schedule_3ld_delay_s(long number);
