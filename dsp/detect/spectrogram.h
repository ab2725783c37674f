/*
 * Half-overlapping spectra of the band, each nearly as long as a burst's carrier. The last few are
 * kept: turning a few of their bins back into samples gives any narrow channel almost for nothing.
 */
#pragma once

#include <stdbool.h>
#include <stdint.h>

#include "dsp/history.h"

enum {
    SPECTROGRAM_KEPT_FRAMES = 26,
    CHANNEL_HOPS = 16, /* a channel lasts about a second... */
    CHANNEL_HOP = 512, /* ...at about 8 kS/s */
    CHANNEL_SAMPLES = CHANNEL_HOPS * CHANNEL_HOP,
};

#define CHANNEL_WIDTH_HZ 4200.0 /* for noise */

/* Frame n is centred on the instant n * hop_s. A tone of amplitude 1 gives a bin of 1. */
struct spectrum_grid {
    double hop_s;
    double bin_hz;
    double first_hz; /* of bin 0 */
    double noise_bandwidth_hz;
    int bins;
};

/* A few kilohertz of the band. */
struct channel {
    double rate_hz;
    double start_s;   /* of sample 0, in the stream */
    double center_hz; /* in the band */
    int first;        /* the samples from `first` up to `end` were received; the rest are zeros */
    int end;
    float complex samples[CHANNEL_SAMPLES];
};

struct spectrogram;

/* Covers `low_hz` to `high_hz` of a stream. Returns NULL if memory ran out. */
struct spectrogram *spectrogram_create(double rate_hz, double low_hz, double high_hz);
void spectrogram_destroy(struct spectrogram *spectrogram);
void spectrogram_reset(struct spectrogram *spectrogram);

const struct spectrum_grid *spectrogram_grid(const struct spectrogram *spectrogram);

/* How many frames have been made. */
int64_t spectrogram_frames(const struct spectrogram *spectrogram);

/* Whether `history` has all the samples of the next frame. */
bool spectrogram_ready(const struct spectrogram *spectrogram, const struct history *history);

/* Makes the next frame, with zeros for what `history` lacks, and returns its bins. */
const float complex *spectrogram_next(struct spectrogram *spectrogram,
                                      const struct history *history);

/*
 * Rebuilds the channel around `bin` that starts at the centre of `first_frame`, without the tones
 * at `notches_hz`. The CHANNEL_HOPS + 1 frames must have been made, and still be kept.
 */
void spectrogram_channel(struct spectrogram *spectrogram, int64_t first_frame, int bin,
                         const double *notches_hz, int notch_count, struct channel *channel);
