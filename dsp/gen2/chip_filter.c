/* A polyphase filter with so many phases that none needs interpolating. */
#include "dsp/gen2/chip_filter.h"

#include <stdlib.h>
#include <string.h>

#include "dsp/gen2/signal.h"
#include "dsp/phasor.h"
#include "dsp/vector.h"

enum {
    STEPS_IN_A_CHIP = 1024,
    LANES = 8, /* floats that are summed side by side */
    RUN = 64,  /* samples over which the carrier's frequency is taken as steady */
};

struct chip_filter {
    double rate_hz;
    int taps;
    int phases;
    float *kernels; /* for each phase, each tap twice: for I and Q */
    size_t capacity;
    size_t count;
    float complex *padded; /* `taps` zeros, the samples, and `taps` zeros */
};

static void shape_kernels(struct chip_filter *filter)
{
    double sample_chips = GEN2_CHIP_RATE_HZ / filter->rate_hz;
    float *weight = filter->kernels;
    for (int phase = 0; phase < filter->phases; phase++) {
        double middle = filter->taps / 2.0 - 1 + (phase + 0.5) / filter->phases;
        for (int tap = 0; tap < filter->taps; tap++, weight += 2)
            weight[0] = weight[1] = (float)(sample_chips * gen2_rrc((tap - middle) * sample_chips));
    }
}

struct chip_filter *chip_filter_create(double rate_hz, double longest_s)
{
    struct chip_filter *filter = malloc(sizeof *filter);
    if (!filter)
        return NULL;
    double chip_samples = rate_hz / GEN2_CHIP_RATE_HZ;
    *filter = (struct chip_filter){
        .rate_hz = rate_hz,
        .taps = LANES / 2 * (int)lround(4 * GEN2_RRC_REACH * chip_samples / LANES),
        .phases = (int)ceil(STEPS_IN_A_CHIP / chip_samples),
        .capacity = (size_t)(longest_s * rate_hz),
    };
    size_t taps = (size_t)filter->taps;
    filter->kernels = malloc(2 * taps * (size_t)filter->phases * sizeof *filter->kernels);
    filter->padded = calloc(filter->capacity + 2 * taps, sizeof *filter->padded);
    if (!filter->kernels || !filter->padded) {
        chip_filter_destroy(filter);
        return NULL;
    }
    shape_kernels(filter);
    return filter;
}

void chip_filter_destroy(struct chip_filter *filter)
{
    if (!filter)
        return;
    free(filter->kernels);
    free(filter->padded);
    free(filter);
}

void chip_filter_tune(struct chip_filter *filter, const struct span *span, struct chirp carrier)
{
    float complex *out = filter->padded + filter->taps;
    filter->count = span->count < filter->capacity ? span->count : filter->capacity;
    for (size_t first = 0; first < filter->count; first += RUN) {
        double time_s = (double)first / filter->rate_hz;
        double complex turn = phasor(-TWO_PI * chirp_at(carrier, time_s / 2) * time_s);
        double complex step = phasor(-TWO_PI * chirp_at(carrier, time_s) / filter->rate_hz);
        for (size_t n = first; n < first + RUN && n < filter->count; n++) {
            out[n] = span->samples[n] * (float complex)turn;
            turn *= step;
        }
    }
    memset(out + filter->count, 0, (size_t)filter->taps * sizeof *out);
}

VECTORISED void chip_filter_read(const struct chip_filter *filter, double first_s, double step_s,
                                 int count, float complex *out)
{
    long floats = 2L * filter->taps;
    for (int i = 0; i < count; i++) {
        double place = (first_s + i * step_s) * filter->rate_hz + filter->taps / 2.0 + 1;
        if (!(place >= 0 && place < (double)filter->count + filter->taps)) {
            out[i] = 0;
            continue;
        }
        long whole = (long)place, phase = (long)((place - (double)whole) * filter->phases);
        const float *values = (const float *)(filter->padded + whole);
        const float *kernel = filter->kernels + phase * floats;
        float sums[LANES] = {0};
        for (long k = 0; k < floats; k += LANES)
            for (int lane = 0; lane < LANES; lane++)
                sums[lane] += values[k + lane] * kernel[k + lane];
        out[i] =
            sums[0] + sums[2] + sums[4] + sums[6] + I * (sums[1] + sums[3] + sums[5] + sums[7]);
    }
}
