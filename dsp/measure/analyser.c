#include "dsp/measure/analyser.h"

#include <stdlib.h>
#include <string.h>

#include <fftw3.h>

#include "dsp/measure/estimate.h"

#define SIGMA_S (sqrt(M_LN2) / (M_PI * ANALYSER_BANDWIDTH_HZ))
#define REACH_S 8e-3 /* three sigmas: what is cut off leaks at -75 dB */
#define HOP_S   2e-3 /* the shortest event, between two readings, shows 0.6 dB low */

enum {
    LANES = 8 /* loops of a fixed length, which the compiler turns into vector code */
};

struct analyser {
    int bins;
    int length;    /* of the window; a multiple of LANES */
    float *window; /* each weight twice, for I and Q */
    fftwf_complex *input;
    fftwf_complex *output;
    fftwf_plan plan;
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
    analyser->length = (int)(2 * REACH_S * rate_hz) / LANES * LANES;
    analyser->bins = LANES;
    while (analyser->bins < analyser->length)
        analyser->bins *= 2;
    analyser->window = fftwf_alloc_real(2 * (size_t)analyser->length);
    analyser->input = fftwf_alloc_complex((size_t)analyser->bins);
    analyser->output = fftwf_alloc_complex((size_t)analyser->bins);
    if (analyser->window && analyser->input && analyser->output)
        analyser->plan = fftwf_plan_dft_1d(analyser->bins, analyser->input, analyser->output,
                                           FFTW_FORWARD, FFTW_ESTIMATE);
    if (!analyser->plan) {
        analyser_destroy(analyser);
        return NULL;
    }
    memset(analyser->input, 0, (size_t)analyser->bins * sizeof *analyser->input);
    shape_window(analyser, rate_hz);
    return analyser;
}

void analyser_destroy(struct analyser *analyser)
{
    if (!analyser)
        return;
    if (analyser->plan)
        fftwf_destroy_plan(analyser->plan);
    fftwf_free(analyser->window);
    fftwf_free(analyser->input);
    fftwf_free(analyser->output);
    free(analyser);
}

int analyser_bins(const struct analyser *analyser)
{
    return analyser->bins;
}

double analyser_reach_s(void)
{
    return REACH_S;
}

double analyser_noise(double density)
{
    return sqrt(density / (2 * sqrt(M_PI) * SIGMA_S));
}

static void multiply(float *restrict out, const float *restrict a, const float *restrict b,
                     size_t count)
{
    for (size_t i = 0; i < count; i += LANES)
        for (size_t j = 0; j < LANES; j++)
            out[i + j] = a[i + j] * b[i + j];
}

static void hold_power(float *restrict held, const float *restrict parts, size_t count)
{
    for (size_t i = 0; i < count; i += LANES)
        for (size_t j = 0; j < LANES; j++) {
            float re = parts[2 * (i + j)], im = parts[2 * (i + j) + 1];
            float power = re * re + im * im;
            held[i + j] = power > held[i + j] ? power : held[i + j];
        }
}

bool analyser_hold(struct analyser *analyser, const struct span *span, double from_s, double to_s,
                   struct spectrum *spectrum)
{
    size_t bins = (size_t)analyser->bins, length = (size_t)analyser->length;
    size_t first = (size_t)clamp(from_s * span->rate_hz, 0, (double)span->count);
    size_t end = (size_t)clamp(to_s * span->rate_hz, 0, (double)span->count);
    size_t hop = (size_t)(HOP_S * span->rate_hz);

    spectrum->bins = analyser->bins;
    spectrum->bin_hz = span->rate_hz / analyser->bins;
    memset(spectrum->amplitudes, 0, bins * sizeof *spectrum->amplitudes);
    for (size_t i = first; i + length <= end; i += hop) {
        multiply((float *)analyser->input, (const float *)(span->samples + i), analyser->window,
                 2 * length);
        fftwf_execute(analyser->plan);
        hold_power(spectrum->amplitudes, (const float *)analyser->output, bins);
    }
    for (size_t i = 0; i < bins; i++)
        spectrum->amplitudes[i] = sqrtf(spectrum->amplitudes[i]);
    return first + length <= end;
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
