/* Decides which records raise a live-distress alert. It does no I/O. */
#pragma once

#include "decoder/message.h"
#include "rxd/output/output.h"
#include "rxd/record/incident.h"
#include "rxd/record/record.h"

/* 10 dB above the weakest burst that decodes, so that noise cannot have made the message. */
#define DISTRESS_STRONG_DBHZ 40.0

enum {
    DISTRESS_SILENCE_S = 600, /* after which a beacon counts as set off anew */
    DISTRESS_MAX_BEACONS = 256,
};

/* The beacons lately heard in distress. Start with zeros. */
struct distress_watch {
    struct hearing {
        char hex_id[MESSAGE_HEX_ID_SIZE];
        int64_t last_us;
        bool alerted;
    } hearings[DISTRESS_MAX_BEACONS];
    int next; /* the one to give up for a newcomer */
};

/* Whether a record is from a radio, or of a kind that the settings ask for. */
bool alert_config_admits(const struct alert_config *config, const struct record *record);

/* Takes each record in turn, with the time of its row. Says whether it has filled `alert`. */
bool distress_hear(struct distress_watch *watch, const struct record *record, int64_t time_us,
                   struct incident *alert);
