/* Finds a steady tone among bursts and noise: what is there in every spectrum for a second. */
#pragma once

#include <complex.h>
#include <stdbool.h>
#include <stddef.h>

/* Frequencies count from the centre of the samples. */
struct tone_search {
    double low_hz;
    double high_hz;
    double avoid_hz; /* the receiver's DC spike */
};

struct found_tone {
    double frequency_hz;
    double amplitude;
};

struct finder;

/* Returns NULL if memory is short. */
struct finder *finder_create(double rate_hz);
void finder_destroy(struct finder *finder);

/* How many samples a search takes: enough to outlast any burst. */
size_t finder_length(const struct finder *finder);

/* Finds the strongest steady tone. False if there is none, or if another is nearly as strong. */
bool finder_search(struct finder *finder, const float complex *samples,
                   const struct tone_search *search, struct found_tone *tone);
