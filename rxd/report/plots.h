/* The plots of one part of a report. Each function returns false if memory is short. */
#pragma once

#include "rxd/report/model.h"

/* Phase, edges, power ramp and spectrum, from a burst's traces as the log keeps them. */
bool plots_of_burst(FILE *out, const json_t *traces);

/* Frequency, stability, power and period over time. */
bool plots_of_series(FILE *out, const struct series *series);
