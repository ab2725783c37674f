/* What is known about a stream of samples before the first one. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

#include "dsp/samples.h"

#define STREAM_MIN_RATE_HZ       16e3
#define STREAM_MAX_RATE_HZ       20e6
#define STREAM_MIN_AUDIO_RATE_HZ 8e3
#define STREAM_MAX_AUDIO_RATE_HZ 192e3

struct stream {
    enum sample_format format;
    double rate_hz;
    double center_hz; /* NaN if not known */
    /* How far the tuner may miss center_hz even with a perfect clock. */
    double center_uncertainty_hz;
    int64_t start_us; /* UTC of the first sample, or TIME_UNKNOWN */
    bool simulated;
    bool replayed; /* from a file */
};
