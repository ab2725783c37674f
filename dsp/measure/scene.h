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
    double center_hz;      /* of the stream: where a receiver has its DC spike */
    double stream_rate_hz; /* before any decimation */
    int other_count;
    struct other_signal others[SCENE_MAX_SIGNALS]; /* the strongest, if there are more */
};

/* Adds a signal, if there is room. */
void scene_add(struct scene *scene, struct other_signal other);

bool other_overlaps(const struct other_signal *other, double from_s, double to_s);

/*
 * The white noise, as a density in full-scale power per hertz, that would disturb a carrier at
 * `carrier_hz` at least as much as the other signals do between the two times.
 */
double scene_noise_density(const struct scene *scene, double carrier_hz, double from_s,
                           double to_s);

/*
 * A signal a whole number of bit rates from the carrier is the same at every edge, and no number
 * of edges averages it away. This is the amplitude that such signals leave in a mean over
 * `width_s`.
 */
double scene_ripple(const struct scene *scene, double carrier_hz, double bit_rate_bps,
                    double width_s);
