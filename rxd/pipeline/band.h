/* The part of a stream that is searched, and the tuned stream that carries it. */
#pragma once

#include "dsp/measure/scene.h"
#include "dsp/tuner.h"
#include "rxd/pipeline/pipeline.h"

/* Frequencies are by the receiver's clock. All but `center_hz` count from the band's centre. */
struct band {
    double rate_hz;
    double center_hz; /* from the centre of the stream */
    double low_hz;    /* what is searched */
    double high_hz;
    double stream_center_hz; /* in hertz, as tuned; NaN if not known */
    bool for_homer;          /* otherwise it is searched for bursts */
    struct scene scene;      /* with no other signals in it */
};

/*
 * Chooses the band for a receiver that is `ppm` off, and makes the tuner for it. Returns NULL if
 * the band that was asked for is out of view, or memory ran out.
 */
struct tuner *band_tune(struct band *band, const struct stream *stream,
                        const struct pipeline_config *config, double ppm, tuner_output *output,
                        void *context, struct error *error);
