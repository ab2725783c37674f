/* Follows a carrier's phase from symbol to symbol. */
#pragma once

#include <complex.h>

#include "dsp/gen2/signal.h"

/*
 * Gives the unwrapped phase of one value for each symbol, averaged over as many neighbours as
 * predict it best: all of them for a steady carrier in noise, and few for one that wanders.
 */
void gen2_follow_phase(const double complex values[GEN2_SYMBOLS], double phases_rad[GEN2_SYMBOLS]);
