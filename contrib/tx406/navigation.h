/* The beacon's navigation input: NMEA sentences from a serial port, a pipe or a file. */
#pragma once

#include "decoder/nmea.h"
#include "rxd/base/error.h"

struct navigation {
    int descriptor;
    const char *path;
    struct nmea_reader reader;
    struct nmea_fix fix; /* the latest valid one; not valid before the first */
    double fix_time_s;
    bool told_of_damage;
};

/* `path` must outlast it. A terminal is set to raw mode at `baud`. */
bool navigation_open(struct navigation *navigation, const char *path, int baud,
                     struct error *error);
void navigation_close(struct navigation *navigation);

/* Takes what has arrived, without waiting. If the input is lost, the last fix stays. */
void navigation_poll(struct navigation *navigation, double time_s);
