/* Converts the encodings, channels and real samples that the pipeline does not take itself. */
#include "rxd/source/converter.h"

#include <complex.h>
#include <liquid/liquid.h>
#include <math.h>
#include <stdlib.h>

#include "rxd/recording/headers.h"

/* Another channel takes over when it has had this many times the energy. */
#define TAKEOVER_RATIO 4

#define HILBERT_STOP_BAND_DB 90

enum {
    HILBERT_SEMI_LENGTH = 32,
    HILBERT_DELAY = 2 * HILBERT_SEMI_LENGTH,
};

struct converter {
    enum content content;
    struct encoding encoding;
    size_t numbers_per_frame;
    bool untouched;
    float *numbers;

    size_t channel; /* of audio */
    float previous[MAX_CHANNELS];
    double energy[MAX_CHANNELS];

    firhilbf hilbert;
    size_t delay_left;
};

enum sample_format converter_format(const struct layout *layout)
{
    enum sample_format format = SAMPLES_CF32;
    if (layout->content == CONTENT_AUDIO)
        return SAMPLES_AUDIO;
    if (converter_passes_untouched(layout))
        encoding_is_format(layout->encoding, &format);
    return format;
}

bool converter_passes_untouched(const struct layout *layout)
{
    enum sample_format format;
    return layout->content == CONTENT_IQ && layout->numbers_per_frame == 2 &&
           encoding_is_format(layout->encoding, &format);
}

struct converter *converter_create(const struct layout *layout)
{
    struct converter *converter = calloc(1, sizeof *converter);
    if (!converter)
        return NULL;
    *converter = (struct converter){.content = layout->content,
                                    .encoding = layout->encoding,
                                    .numbers_per_frame = layout->numbers_per_frame,
                                    .untouched = converter_passes_untouched(layout),
                                    .delay_left = HILBERT_DELAY};
    /* Real samples need room for themselves and for the complex ones made from them. */
    converter->numbers =
        calloc(CONVERTER_MAX_FRAMES, (layout->numbers_per_frame + 2) * sizeof(float));
    if (layout->content == CONTENT_REAL)
        converter->hilbert = firhilbf_create(HILBERT_SEMI_LENGTH, HILBERT_STOP_BAND_DB);
    if (converter->numbers && (converter->hilbert || layout->content != CONTENT_REAL))
        return converter;
    converter_destroy(converter);
    return NULL;
}

void converter_destroy(struct converter *converter)
{
    if (!converter)
        return;
    if (converter->hilbert)
        firhilbf_destroy(converter->hilbert);
    free(converter->numbers);
    free(converter);
}

static void keep_first_channel(struct converter *converter, size_t count)
{
    float *numbers = converter->numbers;
    for (size_t i = 0; converter->numbers_per_frame > 2 && i < count; i++) {
        numbers[2 * i] = numbers[i * converter->numbers_per_frame];
        numbers[2 * i + 1] = numbers[i * converter->numbers_per_frame + 1];
    }
}

/* Adding the channels would cancel two in antiphase. Changes count, so that an offset does not. */
static void keep_loudest_channel(struct converter *converter, size_t count)
{
    size_t channels = converter->numbers_per_frame;
    double *energy = converter->energy;
    for (size_t i = 0; channels > 1 && i < count; i++) {
        const float *frame = converter->numbers + i * channels;
        for (size_t channel = 0; channel < channels; channel++) {
            double change = (double)frame[channel] - converter->previous[channel];
            energy[channel] += isfinite(change) ? change * change : 0;
            converter->previous[channel] = frame[channel];
        }
        for (size_t channel = 0; channel < channels; channel++)
            if (energy[channel] > TAKEOVER_RATIO * energy[converter->channel])
                converter->channel = channel;
        converter->numbers[i] = frame[converter->channel];
    }
}

static const float complex *make_analytic(struct converter *converter, size_t *count)
{
    const float *real = converter->numbers;
    float complex *samples =
        (float complex *)(converter->numbers + CONVERTER_MAX_FRAMES * converter->numbers_per_frame);
    for (size_t i = 0; i < *count; i++)
        firhilbf_r2c_execute(converter->hilbert, real[i * converter->numbers_per_frame],
                             &samples[i]);
    size_t early = *count < converter->delay_left ? *count : converter->delay_left;
    converter->delay_left -= early;
    *count -= early;
    return samples + early;
}

const void *converter_run(struct converter *converter, const uint8_t *frames, size_t *count)
{
    if (converter->untouched)
        return frames;
    encoding_decode(converter->encoding, frames, *count * converter->numbers_per_frame,
                    converter->numbers);
    if (converter->content == CONTENT_REAL)
        return make_analytic(converter, count);
    if (converter->content == CONTENT_AUDIO)
        keep_loudest_channel(converter, *count);
    else
        keep_first_channel(converter, *count);
    return converter->numbers;
}
