/* How much the carrier's phase may wander, even where noise hides it. */
#pragma once

#include "dsp/measure/track.h"

/*
 * The mean rate of all the random walks that could lie behind the cells' phases, each weighed by
 * its likelihood. `variance` is that of a cell's white noise. Never 0: no burst can show that.
 */
double wander_expected_rad2_per_s(const struct track *track, double variance);
