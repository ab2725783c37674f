#include "rxd/pipeline/band.h"

#include <math.h>

#include "dsp/gen1/burst.h"
#include "dsp/homer/homer.h"

#define MEASURED_WIDTH_HZ 100e3 /* around a burst at either end of the band */
#define LEAST_VIEW_HZ     2e3
#define EDGE_HZ           100.0 /* lets in a burst that is just on the band's edge */
#define HOMER_REACH_HZ    12e3  /* 50 ppm of the beacon's and as much of the receiver's */
#define UNKNOWN_FLAT      0.4   /* of the rate, each side, for a capture's own filter */

struct range {
    double low_hz;
    double high_hz;
};

static struct range overlap(struct range a, struct range b)
{
    return (struct range){fmax(a.low_hz, b.low_hz), fmin(a.high_hz, b.high_hz)};
}

static struct range around(double middle_hz)
{
    double half_hz = (BEACON_BAND_HIGH_HZ - BEACON_BAND_LOW_HZ) / 2;
    return (struct range){middle_hz - half_hz, middle_hz + half_hz};
}

/* Whether a homer could be in a range that counts from `center_hz`, which may be NaN. */
static bool holds_homer(struct range range, double center_hz)
{
    double homer_hz = homer_nearest_hz(center_hz) - center_hz;
    return homer_hz > range.low_hz - HOMER_REACH_HZ && homer_hz < range.high_hz + HOMER_REACH_HZ;
}

static struct range default_range(struct range view, double center_hz, enum sought sought)
{
    double middle_hz = (BEACON_BAND_LOW_HZ + BEACON_BAND_HIGH_HZ) / 2;
    if (sought != SOUGHT_BURSTS && holds_homer(view, center_hz))
        middle_hz = homer_nearest_hz(center_hz);
    struct range seen = overlap(view, around(middle_hz - center_hz));
    if (isnan(center_hz) || seen.high_hz - seen.low_hz < LEAST_VIEW_HZ)
        return overlap(view, around(0));
    return seen;
}

static bool choose(const struct stream *stream, const struct pipeline_config *config,
                   double center_hz, struct range *chosen, struct error *error)
{
    struct range view = {-stream->rate_hz / 2, stream->rate_hz / 2};
    if (isnan(config->band_low_hz)) {
        *chosen = default_range(view, center_hz, config->sought);
        return true;
    }
    bool is_offset = config->band_high_hz <= STREAM_MAX_RATE_HZ / 2;
    if (!is_offset && isnan(center_hz))
        return fail(error, "--band needs the stream's centre: give --center, or give the band as "
                           "offsets from the centre, such as -20k:20k");
    double origin_hz = is_offset ? 0 : center_hz;
    *chosen = overlap(
        view, (struct range){config->band_low_hz - origin_hz, config->band_high_hz - origin_hz});
    if (chosen->high_hz <= chosen->low_hz)
        return fail(error, "--band is out of view: the stream covers %.0f to %.0f Hz",
                    origin_hz + view.low_hz, origin_hz + view.high_hz);
    return true;
}

struct tuner *band_tune(struct band *band, const struct stream *stream,
                        const struct pipeline_config *config, double ppm, tuner_output *output,
                        void *context, struct error *error)
{
    if (stream->format == SAMPLES_AUDIO && config->sought == SOUGHT_HOMER) {
        fail(error, "a homer cannot be measured in a receiver's sound; record I and Q");
        return NULL;
    }
    if (stream->format == SAMPLES_AUDIO) {
        *band = (struct band){.rate_hz = stream->rate_hz, .stream_center_hz = NAN};
        struct tuner *tuner =
            tuner_create(SAMPLES_AUDIO, stream->rate_hz, 0, stream->rate_hz, output, context);
        if (!tuner)
            fail(error, "out of memory");
        return tuner;
    }
    double center_hz = stream->center_hz * (1 + (isnan(ppm) ? 0 : ppm) * 1e-6);
    struct range chosen = {0, 0};
    if (!choose(stream, config, center_hz, &chosen, error))
        return NULL;
    double flat_hz = (chosen.high_hz - chosen.low_hz + MEASURED_WIDTH_HZ) / 2;
    struct tuner *tuner =
        tuner_create(stream->format, stream->rate_hz, (chosen.low_hz + chosen.high_hz) / 2,
                     fmax(flat_hz, MEASURED_WIDTH_HZ) / TUNER_FLAT_SHARE, output, context);
    if (!tuner) {
        fail(error, "out of memory");
        return NULL;
    }
    double rate_hz = tuner_rate_hz(tuner);
    double shift_hz = tuner_offset_hz(tuner);
    *band = (struct band){
        .rate_hz = rate_hz,
        .center_hz = shift_hz,
        .low_hz = fmax(chosen.low_hz - shift_hz - EDGE_HZ, -rate_hz / 2),
        .high_hz = fmin(chosen.high_hz - shift_hz + EDGE_HZ, rate_hz / 2 - EDGE_HZ / 10),
        .stream_center_hz = stream->center_hz,
        .for_homer = config->sought == SOUGHT_HOMER ||
                     (config->sought == SOUGHT_BY_BAND && holds_homer(chosen, center_hz)),
        .scene =
            {
                .low_hz =
                    fmax(-TUNER_FLAT_SHARE * rate_hz, -UNKNOWN_FLAT * stream->rate_hz - shift_hz),
                .high_hz =
                    fmin(TUNER_FLAT_SHARE * rate_hz, UNKNOWN_FLAT * stream->rate_hz - shift_hz),
                .band_low_hz = BEACON_BAND_LOW_HZ - center_hz - shift_hz,
                .band_high_hz = BEACON_BAND_HIGH_HZ - center_hz - shift_hz,
                .center_hz = -shift_hz,
                .stream_rate_hz = stream->rate_hz,
            },
    };
    return tuner;
}
