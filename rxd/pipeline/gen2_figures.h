/* Puts a second-generation burst's measurements into its record, with what limits their worth. */
#pragma once

#include "dsp/gen2/meter.h"
#include "rxd/record/record.h"

/* The record must already have the caveats of its samples. */
void gen2_figures_fill(struct record *record, const struct gen2_reading *reading);
