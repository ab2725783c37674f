/* The spectrum of a few seconds of the band: the carriers in it, and the channel around one. */
#pragma once

#include "dsp/history.h"
#include "dsp/measure/scene.h"

#define SURVEY_S         3.0
#define CHANNEL_RATE_HZ  32e3 /* at most */
#define SURVEY_CENTRE_HZ 5.0  /* a carrier this near the receiver's DC spike is one with it */

struct line {
    double offset_hz; /* from the centre of the band */
    double cn0_dbhz;  /* of the carrier alone, averaged over the survey */
};

/* A carrier and its sidebands, with the carrier near 0 Hz. */
struct homer_channel {
    struct span span;
    double offset_hz;     /* of 0 Hz, in the band */
    double half_width_hz; /* the same on both sides, or the envelope would be distorted */
    bool narrow;          /* the capture ends so near that it cuts one side */
    bool on_centre;       /* any DC spike is still in it */
};

struct survey;

/* Carriers are looked for from `low_hz` to `high_hz`. Returns NULL if memory ran out. */
struct survey *survey_create(double rate_hz, double low_hz, double high_hz,
                             const struct scene *scene);
void survey_destroy(struct survey *survey);

/* How many samples a whole survey takes. */
size_t survey_size(const struct survey *survey);
double survey_channel_rate_hz(const struct survey *survey);

/* Takes `count` samples, at least one and at most a whole survey's, less their DC spike. */
void survey_take(struct survey *survey, const struct history *history, int64_t first, size_t count);

/* Finds up to `most` carriers that lie well apart, the strongest first. Returns how many. */
int survey_lines(const struct survey *survey, struct line *lines, int most);

/* Where the carrier that was at `offset_hz` is now; the same if there is none near. */
double survey_follow(const struct survey *survey, double offset_hz);

/* The channel lasts until the next call. */
struct homer_channel survey_channel(struct survey *survey, double offset_hz);

/* In full-scale power per hertz. */
double survey_noise_density(const struct survey *survey);

/* The strongest level in each of `count` equal parts of what is searched. */
void survey_spectrum(const struct survey *survey, float *levels_dbfs, int count);
