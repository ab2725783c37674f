/* What is known about the samples around a burst: how wide they are, and what else is in them. */
#pragma once

#include <stdbool.h>

enum {
    SCENE_MAX_SIGNALS = 16
};

/* Frequencies count from the centre of the span, and times from its first sample. */
struct other_signal {
    double offset_hz;
    double power_dbfs;
    double start_s; /* may lie outside the span */
    double end_s;
    bool steady; /* a plain carrier, such as a pilot or a DC spike; otherwise a burst */
};

struct scene {
    double low_hz; /* what the capture passes: 0.4 of the rate each side, for an unknown filter */
    double high_hz;
    double band_low_hz; /* 406.0 and 406.1 MHz, where the mask ends; NaN if not known */
    double band_high_hz;
    int other_count;
    struct other_signal others[SCENE_MAX_SIGNALS]; /* the strongest, if there are more */
};
