/* Follows tones from frame to frame, to tell the carriers that outlast any burst. */
#pragma once

#include "dsp/detect/detector.h"

enum {
    CARRIERS_MAX = 128
};

struct carrier {
    int64_t first_frame;
    int64_t last_frame; /* in which it was seen */
    double offset_hz;
    double power;
    double cn0_dbhz;
    bool steady; /* it has lasted longer than any burst */
    bool ended;  /* it will be gone after the next update */
    int notices; /* for the caller's use; starts at 0 */
};

/* All zeros is empty. */
struct carriers {
    int count;
    struct carrier items[CARRIERS_MAX];
};

void carriers_update(struct carriers *carriers, const struct peaks *peaks, int64_t frame,
                     const struct spectrum_grid *grid);
