/* Plays a navigation receiver on the beacon's serial port. */
#pragma once

#include "rxd/verify/plan.h"

struct nmea_port {
    int descriptor;
    const char *path;
    double due_s; /* on the monotonic clock; 0 sends at once */
};

bool nmea_port_open(struct nmea_port *port, const char *path, int baud, struct error *error);
void nmea_port_close(struct nmea_port *port);

/* Sends a GGA and an RMC sentence once a second. Call it more often than that. */
bool nmea_port_feed(struct nmea_port *port, const struct place *place, struct error *error);
