/* A place on the globe, and the ways people write one. */
#pragma once

#include <stdbool.h>

#include "decoder/refusal.h"

enum {
    POSITION_TEXT_SIZE = 48,
};

/* WGS 84, north and east positive. */
struct position {
    double latitude_deg;
    double longitude_deg;
};

/* Reads latitude and longitude in decimal degrees (`51.364,-1.39`), or in degrees, minutes and
 * seconds with hemisphere letters (`51°21'51"N 1°23'25"E`, `N 51 21.85 E 1 23.42`). */
bool position_parse(const char *text, struct position *position, struct refusal *refusal);

/* Writes `51°21'52"N 1°23'24"E`, with tenths of a second where there are any. Returns `text`. */
char *position_format(struct position position, char text[POSITION_TEXT_SIZE]);
