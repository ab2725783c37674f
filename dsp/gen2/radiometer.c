/* Short spectra that do not overlap, summed in parts of 2 kHz. This sees every sample. */
#include "dsp/gen2/radiometer.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "dsp/fft.h"
#include "dsp/statistics.h"
#include "dsp/vector.h"

#define SLOT_S       0.025
#define BIN_HZ       250.0
#define TAPER_SHARE  0.125 /* at each end of a frame: little is lost, and a carrier stays narrow */
#define WINDOW_KEEPS 0.88  /* of the independent samples, with that taper */
#define NARROW       1.7   /* times the median part */
#define SILENCE      1e-20

enum {
    PARTS = 22
};

struct radiometer {
    struct fft fft;
    int frames; /* in a slot */
    int part_bins;
    long first_bin;
    size_t taper_length;
    float *taper;
    float complex *bins;
    float *powers; /* of I and of Q in each of those bins, summed over the slot */
};

static size_t bin_count(const struct radiometer *radiometer)
{
    return (size_t)PARTS * (size_t)radiometer->part_bins;
}

struct radiometer *radiometer_create(double rate_hz, double carrier_hz)
{
    struct radiometer *radiometer = calloc(1, sizeof *radiometer);
    if (!radiometer)
        return NULL;
    size_t size = (size_t)1 << lround(log2(rate_hz / BIN_HZ));
    double bin_hz = rate_hz / (double)size;
    radiometer->frames = (int)lround(SLOT_S * bin_hz);
    radiometer->part_bins = (int)lround(2 * RADIOMETER_REACH_HZ / PARTS / bin_hz);
    radiometer->first_bin = lround(carrier_hz / bin_hz - (double)bin_count(radiometer) / 2);
    size_t length = radiometer->taper_length = (size_t)(TAPER_SHARE * (double)size);
    radiometer->taper = malloc(length * sizeof *radiometer->taper);
    radiometer->bins = malloc(bin_count(radiometer) * sizeof *radiometer->bins);
    radiometer->powers = malloc(2 * bin_count(radiometer) * sizeof *radiometer->powers);
    if (!radiometer->taper || !radiometer->bins || !radiometer->powers ||
        !fft_init(&radiometer->fft, size, FFT_FORWARD)) {
        radiometer_destroy(radiometer);
        return NULL;
    }
    for (size_t n = 0; n < length; n++)
        radiometer->taper[n] = (float)(0.5 - 0.5 * cos(M_PI * ((double)n + 0.5) / (double)length));
    return radiometer;
}

void radiometer_destroy(struct radiometer *radiometer)
{
    if (!radiometer)
        return;
    fft_release(&radiometer->fft);
    free(radiometer->taper);
    free(radiometer->bins);
    free(radiometer->powers);
    free(radiometer);
}

int64_t radiometer_slot_samples(const struct radiometer *radiometer)
{
    return radiometer->frames * (int64_t)radiometer->fft.size;
}

double radiometer_sigma(const struct radiometer *radiometer)
{
    return 1 / sqrt(WINDOW_KEEPS * radiometer->frames * (double)bin_count(radiometer));
}

VECTORISED static void add_squares(float *restrict sums, const float *restrict values, size_t count)
{
    for (size_t i = 0; i < count; i++)
        sums[i] += values[i] * values[i];
}

static void add_frame(struct radiometer *radiometer, const struct history *history, int64_t first)
{
    const struct fft *fft = &radiometer->fft;
    history_read(history, first, fft->size, fft->in);
    for (size_t n = 0; n < radiometer->taper_length; n++) {
        fft->in[n] *= radiometer->taper[n];
        fft->in[fft->size - 1 - n] *= radiometer->taper[n];
    }
    fft_transform(fft);
    fft_copy_bins(fft, radiometer->first_bin, bin_count(radiometer), radiometer->bins);
    add_squares(radiometer->powers, (const float *)radiometer->bins, 2 * bin_count(radiometer));
}

struct slot radiometer_read(struct radiometer *radiometer, const struct history *history,
                            int64_t number)
{
    memset(radiometer->powers, 0, 2 * bin_count(radiometer) * sizeof *radiometer->powers);
    for (int frame = 0; frame < radiometer->frames; frame++)
        add_frame(radiometer, history,
                  (number * radiometer->frames + frame) * (int64_t)radiometer->fft.size);

    double parts[PARTS];
    const float *power = radiometer->powers;
    for (int part = 0; part < PARTS; part++) {
        parts[part] = SILENCE;
        for (int i = 0; i < 2 * radiometer->part_bins; i++)
            parts[part] += *power++;
    }
    double most = NARROW * median(parts, PARTS);
    struct mean wide = {0};
    for (int part = 0; part < PARTS; part++)
        if (!(parts[part] > most))
            mean_add(&wide, parts[part], 1);
    return (struct slot){log(fmin(mean_value(&wide), FLT_MAX)), PARTS - (int)wide.weight};
}
