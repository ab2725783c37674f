/* tx406 joined to a receiver, by a pipe or by two radios. */
#pragma once

#include "rxd/judge/result.h"
#include "rxd/settings/settings.h"

#define LINK_NOMINAL_DBFS   (-12.0)
#define LINK_FULL_SCALE_DBM 49.0 /* of the pipe, which makes the nominal burst 37 dBm */

struct link_config {
    enum waveform waveform;
    char device[256]; /* empty for the pipe */
    double frequency_hz;
    bool shielded;
    char gain_db[32]; /* these five go to tx406 as they are, unless empty */
    char rate_hz[32];
    char center_hz[32];
    char antenna[64];
    char clock_source[64];
    double cn0_dbhz; /* of the pipe */
};

struct transmission {
    int bursts;
    const char *arguments[2]; /* for tx406; NULL where there is none */
};

struct link;

/* Both configurations must outlast the link. Returns NULL on failure. */
struct link *link_open(const struct link_config *config, const struct settings *settings,
                       struct error *error);
void link_close(struct link *link);

bool link_uses_radios(const struct link_config *config);

/* What a transmission came to. */
struct delivery {
    int bursts; /* that were decoded as they were sent */
    unsigned caveats;
    unsigned faults;
    struct result results[LINE_COUNT];
};

/* Runs tx406 once. Returns false if it or the receiver failed, or a signal came. */
bool link_send(struct link *link, const struct transmission *transmission,
               struct delivery *delivery, struct error *error);
