/*
 * Takes steady tones, such as a DC spike or a pilot, out of a burst's samples. They are measured
 * only before and after the burst, so nothing that the beacon sends can be mistaken for one.
 */
#pragma once

#include "dsp/measure/quiet.h"

/*
 * Returns the span without the tones, which is `room` if there were any. In `scene`, each becomes
 * a steady signal at the level that may be left of it.
 */
struct span tones_remove(const struct span *span, const struct quiet *quiet, double carrier_hz,
                         double carrier_amplitude, struct scene *scene, float complex *room);
