/* A spectrum analyser with a Gaussian filter and maximum hold, as the spurious mask asks for. */
#pragma once

#include <stdbool.h>

#include "dsp/samples.h"

#define ANALYSER_BANDWIDTH_HZ 100.0 /* at -3 dB: T.001 2.3.4 */

/* The highest amplitude seen at each frequency. A tone shows its own. */
struct spectrum {
    int bins;
    double bin_hz;
    float *amplitudes; /* the owner's, in the order of an FFT: analyser_bins() of them */
};

struct analyser;

/* Returns NULL if memory is short. */
struct analyser *analyser_create(double rate_hz);
void analyser_destroy(struct analyser *analyser);

int analyser_bins(const struct analyser *analyser);

/* Gives `count` spectra their amplitudes. Returns false if memory is short; release them anyway. */
bool spectra_allocate(struct spectrum *spectra, int count, const struct analyser *analyser);
void spectra_release(struct spectrum *spectra, int count);

/* How long the filter looks on each side of an instant. */
double analyser_reach_s(void);

/*
 * Holds the maximum from the samples between two times. Returns false, and leaves zeros, if they
 * are too few to fill the filter.
 */
bool analyser_hold(struct analyser *analyser, const struct span *span, double from_s, double to_s,
                   struct spectrum *spectrum);

/*
 * The same, and in `sustained` the level that was reached in at least half of the parts of that
 * time. A click or a chirp does not show there.
 */
void analyser_hold_in_parts(struct analyser *analyser, const struct span *span, double from_s,
                            double to_s, struct spectrum *spectrum, struct spectrum *sustained);

/* As analyser_hold(), but the RMS in place of the maximum. */
bool analyser_average(struct analyser *analyser, const struct span *span, double from_s,
                      double to_s, struct spectrum *spectrum);

/* The amplitude at any frequency from the centre of the span, between the bins too. */
double spectrum_at(const struct spectrum *spectrum, double frequency_hz);

/* The rms amplitude that white noise of this density has in the filter. */
double analyser_noise(double density);
