/* The carrier's frequency and power, and its phase where the modulation begins. */
#pragma once

#include "dsp/measure/estimate.h"
#include "dsp/measure/noise.h"

/* The windows in which frequency is read (C/S T.007; unconfirmed). */
#define WINDOW_S          0.100
#define WINDOW_S1_DELAY_S 0.012 /* after the carrier begins */
#define WINDOW_S2_BITS    22    /* before S2 begins; S3 follows it at once */

/*
 * The mean frequency, from the centre of the span, in the window that begins at `from_s`. Where
 * the window begins before the samples do, it may be read up to `slide_s` later and carried back.
 */
struct estimate carrier_frequency_hz(const struct track *track, const struct burst_noise *noise,
                                     double from_s, double slide_s);

/* What to add to a phase against the modulated cells' track, to have it against the carrier. */
struct estimate carrier_phase_step(const struct track *track, const struct burst_noise *noise);

/* The mean amplitude of the settled plain carrier. */
struct estimate carrier_amplitude(const struct track *track, const struct burst_noise *noise);
