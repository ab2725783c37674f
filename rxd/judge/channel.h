/* The channels of C/S T.012, and the frequency limit that goes with each. */
#pragma once

#include "rxd/base/error.h"
#include "rxd/record/quantity.h"

/* Reads a channel's letter, or any frequency. */
bool channel_parse(const char *text, double *channel_hz, struct error *error);

/* The nearest of the channels that have been opened to beacons. */
double channel_nearest(double frequency_hz);

/* Where a new beacon must be set. */
struct limit channel_limit(double channel_hz);
