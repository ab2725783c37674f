/* What is on the air before and after a burst, while the beacon is silent. */
#pragma once

#include "dsp/measure/analyser.h"
#include "dsp/measure/scene.h"

struct quiet {
    double before_s;               /* from the start of the span until this */
    double after_s;                /* and from this until its end */
    const struct spectrum *before; /* NULL where there is too little */
    const struct spectrum *after;
};

/* Takes the spectra of both sides into `before` and `after`. */
struct quiet quiet_listen(struct analyser *analyser, const struct span *span, double before_s,
                          double after_s, struct spectrum *before, struct spectrum *after);

/* The amplitude that is there on every side that was seen. */
double quiet_steady(const struct quiet *quiet, double frequency_hz);

/* The amplitude on the louder side. */
double quiet_loudest(const struct quiet *quiet, double frequency_hz);

/* The same for noise alone: the median around a frequency. */
double quiet_floor(const struct quiet *quiet, double frequency_hz);

/*
 * Adds to the scene the strongest signal that is there during the burst and on one side of it, if
 * the detector has not: one too weak to decode, or no beacon at all.
 */
void quiet_note_stranger(const struct quiet *quiet, const struct spectrum *burst, double carrier_hz,
                         struct scene *scene);
