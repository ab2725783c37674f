/* How much noise a burst is in. Each figure is a density over the carrier's power: 1 / (C/N0). */
#pragma once

#include "dsp/measure/track.h"

struct burst_noise {
    double thermal_s;       /* around the plain carrier */
    double loudest_s;       /* no less: in the noisiest part of the burst */
    double phase_s;         /* no less, and with whatever else shakes the phase from cell to cell */
    double walk_rad2_per_s; /* how fast the carrier's phase wanders, as a random walk */
    bool broken;            /* the phase jumps or the power drops out, as when samples are lost */
};

struct burst_noise noise_measure(const struct track *track);

/* The density that a measurement between two times must allow for, other signals included. */
double noise_between(const struct track *track, double density_s, double from_s, double to_s);

/* The variance that a density gives the phase, or the relative amplitude, of a mean. */
static inline double noise_variance(double density_s, double width_s)
{
    return density_s / (2 * width_s);
}

/* The same for one cell. */
double noise_cell_variance(const struct track *track, double density_s);
