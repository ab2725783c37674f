/* Reports the carriers that outlast any burst. */
#pragma once

#include "dsp/detect/carriers.h"
#include "rxd/pipeline/search.h"

/* Leaves an incident for each carrier that has just ended, or has just passed 45 s. */
void long_carriers_report(struct carriers *carriers, const struct spectrum_grid *grid,
                          const struct search_setup *setup);
