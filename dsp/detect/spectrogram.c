#include "dsp/detect/spectrogram.h"

#include <stdlib.h>
#include <string.h>

#include "dsp/detect/halver.h"
#include "dsp/fft.h"
#include "dsp/pages.h"
#include "dsp/phasor.h"
#include "dsp/vector.h"

#define HOP_S                0.0625
#define HANN_NOISE_BINS      1.5
#define CHANNEL_TAPER_HZ     600.0
#define NOTCH_HALF_WIDTH_BIN 4.0 /* a Hann window leaves a tone 45 dB down beyond this */

enum {
    CHANNEL_BINS = 2 * CHANNEL_HOP,
    SKIRT = 320, /* bins kept beyond each end of the band, for a channel at its edge */
};

struct spectrogram {
    double rate_hz; /* of the history */
    int64_t stride; /* 2 where half that rate holds the band, which halves the transform; else 1 */
    struct halver halver;
    float complex *hops; /* the last two, the later in place `frames % 2` */
    struct spectrum_grid grid;
    long first_bin; /* of the grid, counted from 0 Hz */
    int64_t frames;
    int64_t received; /* samples, when the last frame was made */
    struct fft forward;
    struct fft inverse;
    float *window;
    float complex *kept; /* SPECTROGRAM_KEPT_FRAMES rows */
    float taper[SKIRT];  /* the channel's filter, from its centre outwards */
};

static size_t row_size(const struct spectrogram *spectrogram)
{
    return (size_t)spectrogram->grid.bins + 2 * (size_t)SKIRT;
}

/* Bin 0 of a frame, which has SKIRT more on each side. */
static float complex *row(const struct spectrogram *spectrogram, int64_t frame)
{
    size_t index = (size_t)(frame % SPECTROGRAM_KEPT_FRAMES);
    return spectrogram->kept + index * row_size(spectrogram) + SKIRT;
}

static void shape_windows(struct spectrogram *spectrogram)
{
    size_t size = spectrogram->forward.size;
    for (size_t n = 0; n < size; n++)
        spectrogram->window[n] =
            (float)((1 - cos(TWO_PI * (double)n / (double)size)) / (double)size);
    for (int bin = 0; bin < SKIRT; bin++) {
        double beyond = (bin * spectrogram->grid.bin_hz - CHANNEL_WIDTH_HZ / 2) / CHANNEL_TAPER_HZ;
        spectrogram->taper[bin] = (float)(0.5 - 0.5 * sin(M_PI * fmax(-0.5, fmin(0.5, beyond))));
    }
}

struct spectrogram *spectrogram_create(double rate_hz, double low_hz, double high_hz)
{
    struct spectrogram *spectrogram = calloc(1, sizeof *spectrogram);
    if (!spectrogram)
        return NULL;
    spectrogram->stride = fmax(-low_hz, high_hz) < HALVER_FLAT_SHARE * rate_hz ? 2 : 1;
    halver_init(&spectrogram->halver);
    double own_rate_hz = rate_hz / (double)spectrogram->stride;
    /* At this length FFTW is twice as fast with some factors of five as with none. */
    size_t hop = 25 * fft_fast_size((size_t)lround(HOP_S * own_rate_hz / 25));
    double bin_hz = own_rate_hz / (2.0 * (double)hop);
    spectrogram->rate_hz = rate_hz;
    spectrogram->first_bin = lround(low_hz / bin_hz);
    spectrogram->grid = (struct spectrum_grid){
        .hop_s = (double)hop / own_rate_hz,
        .bin_hz = bin_hz,
        .first_hz = (double)spectrogram->first_bin * bin_hz,
        .noise_bandwidth_hz = HANN_NOISE_BINS * bin_hz,
        .bins = (int)(lround(high_hz / bin_hz) - spectrogram->first_bin + 1),
    };
    spectrogram->window = malloc(2 * hop * sizeof *spectrogram->window);
    spectrogram->hops = calloc(2 * hop, sizeof *spectrogram->hops);
    spectrogram->kept =
        pages_alloc(SPECTROGRAM_KEPT_FRAMES * row_size(spectrogram) * sizeof *spectrogram->kept);
    if (!spectrogram->window || !spectrogram->hops || !spectrogram->kept ||
        !fft_init(&spectrogram->forward, 2 * hop, FFT_FORWARD) ||
        !fft_init(&spectrogram->inverse, CHANNEL_BINS, FFT_INVERSE)) {
        spectrogram_destroy(spectrogram);
        return NULL;
    }
    shape_windows(spectrogram);
    return spectrogram;
}

void spectrogram_destroy(struct spectrogram *spectrogram)
{
    if (!spectrogram)
        return;
    fft_release(&spectrogram->forward);
    fft_release(&spectrogram->inverse);
    free(spectrogram->window);
    free(spectrogram->hops);
    free(spectrogram->kept);
    free(spectrogram);
}

void spectrogram_reset(struct spectrogram *spectrogram)
{
    spectrogram->frames = 0;
    memset(spectrogram->hops, 0, spectrogram->forward.size * sizeof *spectrogram->hops);
}

const struct spectrum_grid *spectrogram_grid(const struct spectrogram *spectrogram)
{
    return &spectrogram->grid;
}

int64_t spectrogram_frames(const struct spectrogram *spectrogram)
{
    return spectrogram->frames;
}

/* Of the history. */
static int64_t hop_samples(const struct spectrogram *spectrogram)
{
    return (int64_t)spectrogram->forward.size / 2 * spectrogram->stride;
}

bool spectrogram_ready(const struct spectrogram *spectrogram, const struct history *history)
{
    return history_end(history) >=
           (spectrogram->frames + 1) * hop_samples(spectrogram) + HALVER_REACH;
}

VECTORISED static void apply_window(const float *restrict in, const float *restrict window,
                                    size_t count, float *restrict out)
{
    for (size_t n = 0; n < count; n++) {
        out[2 * n] = in[2 * n] * window[n];
        out[2 * n + 1] = in[2 * n + 1] * window[n];
    }
}

const float complex *spectrogram_next(struct spectrogram *spectrogram,
                                      const struct history *history)
{
    const struct fft *fft = &spectrogram->forward;
    size_t hop = fft->size / 2;
    float complex *later = spectrogram->hops + (spectrogram->frames % 2 ? hop : 0);
    const float complex *earlier = spectrogram->hops + (spectrogram->frames % 2 ? 0 : hop);
    int64_t first = spectrogram->frames * hop_samples(spectrogram);
    if (spectrogram->stride == 2)
        halver_read(&spectrogram->halver, history, first, hop, later);
    else
        history_read(history, first, hop, later);
    apply_window((const float *)earlier, spectrogram->window, hop, (float *)fft->in);
    apply_window((const float *)later, spectrogram->window + hop, hop, (float *)(fft->in + hop));
    fft_transform(fft);
    float complex *bins = row(spectrogram, spectrogram->frames++);
    fft_copy_bins(fft, spectrogram->first_bin - SKIRT, row_size(spectrogram), bins - SKIRT);
    spectrogram->received = history_end(history);
    return bins;
}

/* Leaves one frame's share of the channel in `inverse.out`. */
static void invert_frame(struct spectrogram *spectrogram, int64_t frame, int bin, const float *gain)
{
    const struct fft *fft = &spectrogram->inverse;
    const float complex *center = row(spectrogram, frame) + bin;
    /* An odd bin turns half a cycle in each hop. Two Hann windows, as scaled, add up to 2. */
    float scale = frame % 2 != 0 && (spectrogram->first_bin + bin) % 2 != 0 ? -0.5f : 0.5f;
    for (int k = 1 - SKIRT; k < SKIRT; k++)
        fft->in[k < 0 ? k + CHANNEL_BINS : k] = center[k] * (scale * gain[k + SKIRT]);
    fft_transform(fft);
}

void spectrogram_channel(struct spectrogram *spectrogram, int64_t first_frame, int bin,
                         const double *notches_hz, int notch_count, struct channel *channel)
{
    const struct spectrum_grid *grid = &spectrogram->grid;
    channel->rate_hz = CHANNEL_HOP / grid->hop_s;
    channel->start_s = (double)first_frame * grid->hop_s;
    channel->center_hz = grid->first_hz + bin * grid->bin_hz;

    float gain[2 * SKIRT];
    for (int k = 1 - SKIRT; k < SKIRT; k++) {
        gain[k + SKIRT] = spectrogram->taper[abs(k)];
        for (int i = 0; i < notch_count; i++)
            if (fabs(k - (notches_hz[i] - channel->center_hz) / grid->bin_hz) <
                NOTCH_HALF_WIDTH_BIN)
                gain[k + SKIRT] = 0;
    }

    memset(channel->samples, 0, sizeof channel->samples);
    for (int hop = first_frame < 0 ? (int)-first_frame : 0; hop <= CHANNEL_HOPS; hop++) {
        invert_frame(spectrogram, first_frame + hop, bin, gain);
        int origin = (hop - 1) * CHANNEL_HOP;
        int end = hop == CHANNEL_HOPS ? CHANNEL_HOP : CHANNEL_BINS;
        for (int n = hop == 0 ? CHANNEL_HOP : 0; n < end; n++)
            channel->samples[origin + n] += spectrogram->inverse.out[n];
    }
    double received_s = (double)spectrogram->received / spectrogram->rate_hz - channel->start_s;
    channel->first = first_frame < 0 ? (int)-first_frame * CHANNEL_HOP : 0;
    channel->end = (int)fmax(channel->first, fmin(CHANNEL_SAMPLES, received_s * channel->rate_hz));
}
