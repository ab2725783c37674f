/* Coherent detection, which unlike a magnitude has no threshold, and then short spectra. */
#include "dsp/homer/ridge.h"

#include <stdlib.h>

#include "dsp/fft.h"
#include "dsp/measure/estimate.h"
#include "dsp/phasor.h"
#include "dsp/statistics.h"

#define LOWEST_TONE_HZ  150.0
#define HIGHEST_TONE_HZ 2400.0
#define BIN_HZ          25.0 /* about: half the window's resolution, for a true interpolation */
#define HANN_BANDWIDTH  1.5  /* times the inverse of its length */
#define LEAST_POWER     1e-30

enum {
    CARRIER_HOPS = 4, /* each side of a frame */
    MEDIAN_FRAMES = 3,
    LEVEL_FRAMES = 6,
    MAX_BINS = 128,
};

/* A Hann window whose weights add up to 1. */
struct window {
    int reach; /* samples each side of the middle */
    float *weights;
};

struct ridge_tracer {
    struct window carrier;
    struct window tone;
    struct fft fft;
    float complex *envelope;
    struct ridge ridge;
};

static bool window_init(struct window *window, int reach)
{
    window->reach = reach;
    window->weights = malloc((2 * (size_t)reach + 1) * sizeof *window->weights);
    for (int i = -reach; window->weights && i <= reach; i++)
        window->weights[i + reach] = (float)(square(cos(M_PI / 2 * i / reach)) / reach);
    return window->weights != NULL;
}

struct ridge_tracer *ridge_tracer_create(double rate_hz)
{
    struct ridge_tracer *tracer = calloc(1, sizeof *tracer);
    if (!tracer)
        return NULL;
    tracer->ridge.hop = (int)lround(RIDGE_HOP_S * rate_hz);
    tracer->envelope = calloc((size_t)(SURVEY_S * rate_hz) + 1, sizeof *tracer->envelope);
    tracer->ridge.envelope = tracer->envelope;
    if (!tracer->envelope || !window_init(&tracer->carrier, CARRIER_HOPS * tracer->ridge.hop) ||
        !window_init(&tracer->tone, (int)lround(RIDGE_WINDOW_S / 2 * rate_hz)) ||
        !fft_init(&tracer->fft, fft_fast_size((size_t)(rate_hz / BIN_HZ)), FFT_FORWARD)) {
        ridge_tracer_destroy(tracer);
        return NULL;
    }
    return tracer;
}

void ridge_tracer_destroy(struct ridge_tracer *tracer)
{
    if (!tracer)
        return;
    fft_release(&tracer->fft);
    free(tracer->carrier.weights);
    free(tracer->tone.weights);
    free(tracer->envelope);
    free(tracer);
}

static long middle_of(const struct ridge *ridge, int frame)
{
    return (long)(frame + CARRIER_HOPS) * ridge->hop;
}

static float complex weighted_mean(const struct window *window, const float complex *middle)
{
    float complex sum = 0;
    for (int i = -window->reach; i <= window->reach; i++)
        sum += window->weights[i + window->reach] * middle[i];
    return sum;
}

static void follow_carrier(struct ridge_tracer *tracer)
{
    struct ridge *ridge = &tracer->ridge;
    const struct span *span = &ridge->channel.span;
    double phase_rad = 0;
    for (int k = 0; k < ridge->count; k++) {
        float complex carrier =
            weighted_mean(&tracer->carrier, span->samples + middle_of(ridge, k));
        phase_rad += remainder(cargf(carrier) - phase_rad, TWO_PI);
        ridge->frames[k] = (struct ridge_frame){
            .time_s = (double)middle_of(ridge, k) / span->rate_hz,
            .carrier_amplitude = cabsf(carrier),
            .carrier_phase_rad = phase_rad,
        };
    }
}

static double phase_at(const struct ridge *ridge, int frame)
{
    return ridge->frames[(int)clamp(frame, 0, ridge->count - 1)].carrier_phase_rad;
}

static void remove_carrier_phase(struct ridge_tracer *tracer)
{
    const struct ridge *ridge = &tracer->ridge;
    for (int k = -CARRIER_HOPS; k < ridge->count - 1 + CARRIER_HOPS; k++) {
        double complex turn = phasor(-phase_at(ridge, k));
        double complex step = phasor((phase_at(ridge, k) - phase_at(ridge, k + 1)) / ridge->hop);
        for (long i = middle_of(ridge, k); i < middle_of(ridge, k + 1); i++) {
            tracer->envelope[i] = (float complex)turn * ridge->channel.span.samples[i];
            turn *= step;
        }
    }
}

/* The frame's middle goes to sample 0, so that each bin has the phase at that instant. */
static void transform_frame(struct ridge_tracer *tracer, int frame)
{
    const struct window *window = &tracer->tone;
    const float complex *middle = tracer->envelope + middle_of(&tracer->ridge, frame);
    float complex mean = weighted_mean(window, middle);
    for (int i = -window->reach; i <= window->reach; i++)
        tracer->fft.in[i < 0 ? (long)tracer->fft.size + i : i] =
            window->weights[i + window->reach] * (middle[i] - mean);
    fft_transform(&tracer->fft);
}

/* Amplitude modulation has equal sidebands: their sum is the tone, and their difference noise. */
static void read_tone(const struct fft *fft, double bin_hz, struct ridge_frame *frame)
{
    int first = (int)(LOWEST_TONE_HZ / bin_hz);
    int last = (int)fmin(HIGHEST_TONE_HZ / bin_hz, MAX_BINS - 2);
    double complex tones[MAX_BINS] = {0};
    double noises[MAX_BINS];
    for (int bin = first - 1; bin <= last + 1; bin++) {
        double complex lower = conjf(fft->out[fft->size - (size_t)bin]);
        tones[bin] = fft->out[bin] + lower;
        noises[bin] = power_of(fft->out[bin] - lower) / 2;
    }
    int best = first;
    for (int bin = first; bin <= last; bin++)
        if (power_of(tones[bin]) > power_of(tones[best]))
            best = bin;

    double below = log(power_of(tones[best - 1]) + LEAST_POWER);
    double peak = log(power_of(tones[best]) + LEAST_POWER);
    double above = log(power_of(tones[best + 1]) + LEAST_POWER);
    double bend = 2 * peak - below - above;
    double shift = bend > 0 ? clamp((above - below) / (2 * bend), -0.5, 0.5) : 0;
    frame->tone_hz = (best + shift) * bin_hz;
    frame->tone_amplitude = exp((peak + shift * (above - below) / 4) / 2);
    frame->tone_phase_rad = carg(tones[best]);
    frame->noise_density =
        median(noises + first, last - first + 1) / M_LN2 * RIDGE_WINDOW_S / HANN_BANDWIDTH;
}

static void steady_tones(struct ridge *ridge)
{
    for (int k = 0; k < ridge->count; k++) {
        double around[2 * MEDIAN_FRAMES + 1];
        for (int i = -MEDIAN_FRAMES; i <= MEDIAN_FRAMES; i++)
            around[i + MEDIAN_FRAMES] =
                ridge->frames[(int)clamp(k + i, 0, ridge->count - 1)].tone_hz;
        ridge->frames[k].steady_hz = median(around, 2 * MEDIAN_FRAMES + 1);
    }
}

const struct ridge *ridge_trace(struct ridge_tracer *tracer, const struct homer_channel *channel)
{
    struct ridge *ridge = &tracer->ridge;
    ridge->channel = *channel;
    long hops = ((long)channel->span.count - 1) / ridge->hop;
    ridge->count = (int)clamp((double)hops + 1 - 2 * CARRIER_HOPS, 0, RIDGE_MAX_FRAMES);
    if (ridge->count == 0)
        return ridge;
    follow_carrier(tracer);
    remove_carrier_phase(tracer);
    for (int k = 0; k < ridge->count; k++) {
        transform_frame(tracer, k);
        read_tone(&tracer->fft, channel->span.rate_hz / (double)tracer->fft.size,
                  &ridge->frames[k]);
    }
    steady_tones(ridge);
    return ridge;
}

double ridge_level(const struct ridge *ridge, int frame)
{
    struct mean level = {0};
    for (int k = frame - LEVEL_FRAMES; k <= frame + LEVEL_FRAMES; k++)
        if (k >= 0 && k < ridge->count)
            mean_add(&level, ridge->frames[k].carrier_amplitude, 1);
    return mean_value(&level);
}

/* The phase over two cycles, a window that shuts out carrier and harmonics, less the frame's. */
static double quick_phase_rad(const struct ridge *ridge, const struct ridge_frame *frame)
{
    double rate_hz = ridge->channel.span.rate_hz;
    const float complex *middle = ridge->envelope + lround(frame->time_s * rate_hz);
    int reach = (int)(rate_hz / frame->tone_hz);
    double complex step = phasor(-TWO_PI * frame->tone_hz / rate_hz);
    double complex turn = phasor(TWO_PI * frame->tone_hz / rate_hz * reach);
    double complex sum = 0;
    for (int i = -reach; i <= reach; i++) {
        sum += (1 + cos(M_PI * frame->tone_hz * i / rate_hz)) * turn * crealf(middle[i]);
        turn *= step;
    }
    return carg(sum * phasor(-frame->tone_phase_rad));
}

double ridge_wobble_rad2(const struct ridge *ridge, const struct ridge_frame *frames, int count)
{
    struct mean excess = {0};
    double before_rad = quick_phase_rad(ridge, frames);
    for (const struct ridge_frame *frame = frames + 1; frame < frames + count; frame++) {
        double phase_rad = quick_phase_rad(ridge, frame);
        double noise_rad2 = ridge_phase_variance(frame->tone_amplitude, frame->noise_density) *
                            RIDGE_WINDOW_S * frame->tone_hz / 2;
        mean_add(&excess, square(phase_rad - before_rad) / 2 - noise_rad2, 1);
        before_rad = phase_rad;
    }
    return fmax(0, mean_value(&excess));
}

double ridge_phase_variance(double tone_amplitude, double noise_density)
{
    return noise_density * HANN_BANDWIDTH / RIDGE_WINDOW_S / square(tone_amplitude);
}
