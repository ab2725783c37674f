/*
 * The burst cut into cells of half a bit, with the carrier's phase followed through all of them.
 * The modulation is taken out by what cells of the same pattern have in common, so no edge shape
 * or deviation is assumed.
 */
#pragma once

#include "dsp/gen1/burst.h"
#include "dsp/measure/baseband.h"
#include "dsp/measure/scene.h"

enum {
    TRACK_MAX_CELLS = 1024,
    TRACK_MIN_CELLS = 16,
    TRACK_PATTERNS = 27, /* of a cell's level and those of its two neighbours */
};

/* Left out at each end of a cell, so that a small error of timing does not matter. */
#define CELL_INSET_S 100e-6

struct cell {
    int level;           /* +1 or -1 for a half-bit; 0 in the plain carrier */
    double complex mean; /* of the baseband */
    double complex bare; /* the same without the modulation, scaled to an amplitude of 1 */
    double smooth_rad;   /* the carrier's phase, from this cell and those around it */
    double phase_rad;    /* the carrier's phase, from this cell alone */
};

/*
 * The plain and the modulated cells are followed apart, so their phases differ by a constant:
 * see carrier_phase_step().
 */
struct track {
    struct baseband baseband;
    const struct scene *scene;
    double start_s; /* of the first cell */
    double cell_s;
    int count;
    int plain_count;         /* the plain cells come first */
    int reach;               /* of the smoothing, in cells */
    double complex gains[3]; /* the mean cell of each level, at [level + 1], against smooth_rad */
    double amplitude;
    double complex inverses[TRACK_PATTERNS]; /* what makes a cell of each pattern bare */
    struct cell cells[TRACK_MAX_CELLS];
};

/* Lays the cells out from the lock and follows the carrier. False if there are too few. */
bool track_start(struct track *track, const struct gen1_lock *lock);

/* Follows the carrier afresh, after the cells' times or levels have changed. */
void track_follow(struct track *track);

/* Takes what is left of the carrier's frequency and drift out of the baseband. */
void track_retune(struct track *track);

/* Overrules the lock where a cell is plainly at another level. Returns how many were. */
int track_correct_levels(struct track *track);

/* When a cell begins. */
double track_time_s(const struct track *track, double cell);

/* The cell that holds a time, or the nearest one. */
int track_cell_at(const struct track *track, double time_s);

/* The baseband's mean between two times, against the carrier's phase in `cell`. */
double complex track_mean(const struct track *track, int cell, double from_s, double to_s);

/* The carrier's frequency in the middle of the burst, from the centre of the span. */
double track_carrier_hz(const struct track *track);

double track_bit_rate_bps(const struct track *track);
