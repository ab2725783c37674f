/* Distances as laboratories work them out. */
#pragma once

#include "decoder/position.h"

/* By the haversine formula on a sphere of radius 6367 km (unconfirmed). */
double position_distance_m(struct position a, struct position b);
