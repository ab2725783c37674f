/* Works out a receiver's errors of frequency and gain from readings of a known signal. */
#pragma once

#include "dsp/measure/estimate.h"

/* Repeated readings of one figure. Start with zeros. */
struct readings {
    int count;
    double mean;
    double sum_of_squares; /* about the mean */
    double own_variance;   /* the sum of what each said of itself */
};

/* Ignores a reading that is unknown or has no uncertainty. */
void readings_add(struct readings *readings, struct estimate reading);

/*
 * The mean. A crystal that moved during the readings will go on moving, so its sigma holds their
 * whole scatter, and does not shrink with their number.
 */
struct estimate readings_result(const struct readings *readings);

struct calibration {
    struct readings ppm;
    struct readings power_offset_db;
};

/* Prints a settings file, or one JSON object. Returns false if memory ran out. */
bool calibration_print(const struct calibration *calibration, bool as_json);
