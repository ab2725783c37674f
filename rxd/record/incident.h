/* Something that happened and is not a burst. */
#pragma once

#include <stdint.h>

enum incident_kind {
    INCIDENT_GAP,           /* samples were lost */
    INCIDENT_OUTAGE,        /* the radio was away */
    INCIDENT_LONG_CARRIER,  /* a carrier outlasted any burst */
    INCIDENT_STUCK_CARRIER, /* a carrier passed the 45 s of C/S T.001 2.3.8 */
    INCIDENT_ALERT,         /* a live distress message */
};

/* NaN, TIME_UNKNOWN and 0 stand for what is not known or does not apply. */
struct incident {
    int64_t id; /* 0 until logged */
    enum incident_kind kind;
    int64_t time_us; /* when it began */
    double offset_s;
    double duration_s;
    double offset_hz;
    double frequency_hz;
    int64_t burst_id;
    char text[256]; /* one sentence for people */
};
