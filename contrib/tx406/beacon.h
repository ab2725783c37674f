/* The beacon that tx406 plays: its message, its waveform, its schedule and its oscillator. */
#pragma once

#include "contrib/tx406/timeline.h"
#include "contrib/tx406/waveform.h"

enum {
    BEACON_FRAME_KINDS = 4, /* as given, with a fix, the operator's, and a cancellation */
};

struct burst {
    long number;
    struct frame frame;
    union waveform waveform;
    double time_s; /* of the rising 90 % power point, from the start of the stream */
    double frequency_hz;
    double drift_hz_per_s;
};

struct beacon {
    const struct config *config;
    struct message message;
    struct timeline timeline;

    /* Known before anything is sent. Of an endless run, the frequencies are those at its start. */
    double length_s; /* of the whole stream; infinite for an endless run */
    double low_hz;   /* where its carriers and their sidebands lie */
    double high_hz;
    double peak; /* of the envelope, against the carrier */
    int frame_count;
    struct frame frames[BEACON_FRAME_KINDS]; /* one of each kind that it can hold */
};

/* Plans the run, and refuses one that cannot be sent. `config` must outlast the beacon. */
bool beacon_init(struct beacon *beacon, const struct config *config, struct error *error);

/* When the signal of the next burst begins, from the start of the stream; infinite if never. */
double beacon_next_s(const struct beacon *beacon);

/* Makes that burst, from the latest valid `fix` or NULL, and moves on. */
bool beacon_take_burst(struct beacon *beacon, const struct nmea_fix *fix, double fix_age_s,
                       struct burst *burst, struct error *error);
