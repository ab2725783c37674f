/*
 * Takes steady tones, such as a DC spike or a pilot, out of a burst's samples. They are measured
 * only before and after the burst, so nothing that the beacon sends can be mistaken for one.
 */
#pragma once

#include "dsp/measure/analyser.h"
#include "dsp/measure/scene.h"

/* The samples around a burst, while the beacon is silent. */
struct quiet {
    double before_s;               /* from the start of the span until this */
    double after_s;                /* and from this until its end */
    const struct spectrum *before; /* NULL where there is too little */
    const struct spectrum *after;
};

/*
 * Returns the span without the tones, which is `room` if there were any. In `scene`, each becomes
 * a steady signal at the level that may be left of it.
 */
struct span tones_remove(const struct span *span, const struct quiet *quiet, double carrier_hz,
                         double carrier_amplitude, struct scene *scene, float complex *room);
