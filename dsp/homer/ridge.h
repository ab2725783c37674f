/* Demodulates a channel, and follows its carrier and the strongest tone on it from frame to frame.
 */
#pragma once

#include "dsp/homer/survey.h"

#define RIDGE_HOP_S    0.004
#define RIDGE_WINDOW_S 0.020 /* the tone's */

enum {
    RIDGE_MAX_FRAMES = 800
};

struct ridge_frame {
    double time_s; /* of its middle, from the channel's first sample */
    double carrier_amplitude;
    double carrier_phase_rad; /* unwrapped */
    double tone_hz;
    double steady_hz; /* the median around it, which a stray frame does not move */
    double tone_amplitude;
    double tone_phase_rad; /* 0 at the crest */
    double noise_density;  /* in full-scale power per hertz, from the sidebands' imbalance */
};

struct ridge {
    struct homer_channel channel;
    /* The channel without the carrier's phase, so that its real part is the envelope. */
    const float complex *envelope;
    int hop; /* in samples */
    int count;
    struct ridge_frame frames[RIDGE_MAX_FRAMES];
};

struct ridge_tracer;

/* For channels of up to SURVEY_S at `rate_hz`. Returns NULL if memory ran out. */
struct ridge_tracer *ridge_tracer_create(double rate_hz);
void ridge_tracer_destroy(struct ridge_tracer *tracer);

/* The ridge lasts until the next call. */
const struct ridge *ridge_trace(struct ridge_tracer *tracer, const struct homer_channel *channel);

/* The carrier's amplitude around a frame, smooth enough to tell on from off in a weak signal. */
double ridge_level(const struct ridge *ridge, int frame);

/* The variance, beyond its noise, of the tone's phase from frame to frame: too quick to follow. */
double ridge_wobble_rad2(const struct ridge *ridge, const struct ridge_frame *frames, int count);

/* The variance that noise gives the tone's phase in one frame. */
double ridge_phase_variance(double tone_amplitude, double noise_density);
