#include "dsp/measure/analyser.h"

#include <stdlib.h>
#include <string.h>

#include "dsp/fft.h"
#include "dsp/measure/estimate.h"
#include "dsp/vector.h"

#define SIGMA_S (sqrt(M_LN2) / (M_PI * ANALYSER_BANDWIDTH_HZ))
#define REACH_S 8e-3 /* three sigmas: what is cut off leaks at -75 dB */
#define HOP_S   2e-3 /* the shortest event, between two readings, shows 0.6 dB low */

enum {
    PARTS = 6
};

struct analyser {
    int length;    /* of the window */
    float *window; /* each weight twice, for I and Q */
    struct fft fft;
    float *part;   /* the spectrum of one part */
    float *second; /* and the second highest of the parts so far */
};

static void shape_window(struct analyser *analyser, double rate_hz)
{
    double total = 0;
    for (int i = 0; i < 2 * analyser->length; i += 2) {
        double time_s = (i + 1 - analyser->length) / (2 * rate_hz);
        analyser->window[i] = analyser->window[i + 1] = (float)exp(-square(time_s / SIGMA_S) / 2);
        total += analyser->window[i];
    }
    for (int i = 0; i < 2 * analyser->length; i++)
        analyser->window[i] /= (float)total;
}

struct analyser *analyser_create(double rate_hz)
{
    struct analyser *analyser = calloc(1, sizeof *analyser);
    if (!analyser)
        return NULL;
    analyser->length = (int)(2 * REACH_S * rate_hz);
    analyser->window = malloc(2 * (size_t)analyser->length * sizeof *analyser->window);
    size_t bins = (size_t)1 << (int)ceil(log2(analyser->length));
    analyser->part = malloc(bins * sizeof *analyser->part);
    analyser->second = malloc(bins * sizeof *analyser->second);
    if (!analyser->window || !analyser->part || !analyser->second ||
        !fft_init(&analyser->fft, bins, FFT_FORWARD)) {
        analyser_destroy(analyser);
        return NULL;
    }

    shape_window(analyser, rate_hz);
    return analyser;
}

void analyser_destroy(struct analyser *analyser)
{
    if (!analyser)
        return;
    fft_release(&analyser->fft);
    free(analyser->window);
    free(analyser->part);
    free(analyser->second);
    free(analyser);
}

int analyser_bins(const struct analyser *analyser)
{
    return (int)analyser->fft.size;
}

bool spectra_allocate(struct spectrum *spectra, int count, const struct analyser *analyser)
{
    for (int i = 0; i < count; i++) {
        spectra[i].amplitudes = malloc(analyser->fft.size * sizeof *spectra[i].amplitudes);
        if (!spectra[i].amplitudes)
            return false;
    }
    return true;
}

void spectra_release(struct spectrum *spectra, int count)
{
    for (int i = 0; i < count; i++)
        free(spectra[i].amplitudes);
}

double analyser_reach_s(void)
{
    return REACH_S;
}

double analyser_noise(double density)
{
    return sqrt(density / (2 * sqrt(M_PI) * SIGMA_S));
}

VECTORISED static void multiply(float *restrict out, const float *restrict a,
                                const float *restrict b, size_t count)
{
    for (size_t i = 0; i < count; i++)
        out[i] = a[i] * b[i];
}

VECTORISED static void hold_power(float *restrict held, const float *restrict parts, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        float power = parts[2 * i] * parts[2 * i] + parts[2 * i + 1] * parts[2 * i + 1];
        held[i] = power > held[i] ? power : held[i];
    }
}

VECTORISED static void add_power(float *restrict sums, const float *restrict parts, size_t count)
{
    for (size_t i = 0; i < count; i++)
        sums[i] += parts[2 * i] * parts[2 * i] + parts[2 * i + 1] * parts[2 * i + 1];
}

static void clear(const struct analyser *analyser, const struct span *span,
                  struct spectrum *spectrum)
{
    spectrum->bins = analyser_bins(analyser);
    spectrum->bin_hz = span->rate_hz / spectrum->bins;
    memset(spectrum->amplitudes, 0, analyser->fft.size * sizeof *spectrum->amplitudes);
}

/* Returns how many readings it combined. */
static int sweep(struct analyser *analyser, const struct span *span, double from_s, double to_s,
                 double hop_s, void (*combine)(float *powers, const float *parts, size_t count),
                 struct spectrum *spectrum)
{
    size_t length = (size_t)analyser->length, hop = (size_t)(hop_s * span->rate_hz);
    size_t first = (size_t)clamp(from_s * span->rate_hz, 0, (double)span->count);
    size_t end = (size_t)clamp(to_s * span->rate_hz, 0, (double)span->count);
    int readings = 0;

    clear(analyser, span, spectrum);
    for (size_t i = first; i + length <= end; i += hop, readings++) {
        multiply((float *)analyser->fft.in, (const float *)(span->samples + i), analyser->window,
                 2 * length);
        fft_transform(&analyser->fft);
        combine(spectrum->amplitudes, (const float *)analyser->fft.out, analyser->fft.size);
    }
    return readings;
}

bool analyser_hold(struct analyser *analyser, const struct span *span, double from_s, double to_s,
                   struct spectrum *spectrum)
{
    int readings = sweep(analyser, span, from_s, to_s, HOP_S, hold_power, spectrum);
    for (int i = 0; i < spectrum->bins; i++)
        spectrum->amplitudes[i] = sqrtf(spectrum->amplitudes[i]);
    return readings > 0;
}

bool analyser_average(struct analyser *analyser, const struct span *span, double from_s,
                      double to_s, struct spectrum *spectrum)
{
    int readings = sweep(analyser, span, from_s, to_s, 2 * HOP_S, add_power, spectrum);
    for (int i = 0; i < spectrum->bins && readings > 0; i++)
        spectrum->amplitudes[i] = sqrtf(spectrum->amplitudes[i] / (float)readings);
    return readings > 0;
}

/* Keeps the higher of each pair in `higher`, and passes the lower on. */
VECTORISED static void sift(float *restrict higher, float *restrict lower, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        float a = higher[i], b = lower[i];
        higher[i] = a > b ? a : b;
        lower[i] = a > b ? b : a;
    }
}

void analyser_hold_in_parts(struct analyser *analyser, const struct span *span, double from_s,
                            double to_s, struct spectrum *spectrum, struct spectrum *sustained)
{
    struct spectrum part = {.amplitudes = analyser->part},
                    second = {.amplitudes = analyser->second};
    struct spectrum *ranks[PARTS / 2] = {spectrum, &second, sustained};
    for (int rank = 0; rank < PARTS / 2; rank++)
        clear(analyser, span, ranks[rank]);

    double part_s = (to_s - from_s - 2 * REACH_S) / PARTS;
    for (int i = 0; i < PARTS; i++) {
        double begin_s = from_s + i * part_s;
        analyser_hold(analyser, span, begin_s, begin_s + part_s + 2 * REACH_S, &part);
        for (int rank = 0; rank < PARTS / 2; rank++)
            sift(ranks[rank]->amplitudes, part.amplitudes, analyser->fft.size);
    }
}

double spectrum_at(const struct spectrum *spectrum, double frequency_hz)
{
    double position = frequency_hz / spectrum->bin_hz;
    long bin = lround(position), mask = spectrum->bins - 1;
    double x = position - (double)bin;
    double below = spectrum->amplitudes[(bin - 1) & mask], here = spectrum->amplitudes[bin & mask],
           above = spectrum->amplitudes[(bin + 1) & mask];
    return fmax(here + x * (above - below) / 2 + x * x * (above - 2 * here + below) / 2, 0);
}
