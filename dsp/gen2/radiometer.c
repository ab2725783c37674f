/* Short spectra that do not overlap, summed in parts of 2 kHz. This sees every sample. */
#include "dsp/gen2/radiometer.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "dsp/fft.h"
#include "dsp/phasor.h"
#include "dsp/statistics.h"

#define SLOT_S       0.025
#define BIN_HZ       250.0
#define TAPER_SHARE  0.125 /* at each end of a frame: little is lost, and a carrier stays narrow */
#define WINDOW_KEEPS 0.88  /* of the independent samples, with that taper */
#define NARROW       1.7   /* times the median part */
#define IMPULSE      1.5   /* times the median frame */
#define SILENCE      1e-20

enum {
    PARTS = 22,
    MOST_FRAMES = 9, /* bins are within half an octave of BIN_HZ */
};

struct radiometer {
    struct fft fft;
    int frames; /* in a slot */
    int part_bins;
    long first_bin;
    size_t taper_length;
    float *taper;
    float complex *bins;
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
    if (!radiometer->taper || !radiometer->bins || !fft_init(&radiometer->fft, size, FFT_FORWARD)) {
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

static void read_frame(struct radiometer *radiometer, const struct history *history, int64_t first,
                       double parts[PARTS])
{
    const struct fft *fft = &radiometer->fft;
    history_read(history, first, fft->size, fft->in);
    for (size_t n = 0; n < radiometer->taper_length; n++) {
        fft->in[n] *= radiometer->taper[n];
        fft->in[fft->size - 1 - n] *= radiometer->taper[n];
    }
    fft_transform(fft);
    fft_copy_bins(fft, radiometer->first_bin, bin_count(radiometer), radiometer->bins);
    const float complex *bin = radiometer->bins;
    for (int part = 0; part < PARTS; part++) {
        parts[part] = SILENCE;
        for (int i = 0; i < radiometer->part_bins; i++)
            parts[part] += power_of(*bin++);
    }
}

/* The mean over the slot's frames, but for those that an impulse hit. */
static void read_parts(struct radiometer *radiometer, const struct history *history, int64_t number,
                       double parts[PARTS])
{
    double frames[MOST_FRAMES][PARTS], floors[MOST_FRAMES], sorted[PARTS];
    int count = radiometer->frames, kept = 0;
    for (int i = 0; i < count; i++) {
        read_frame(radiometer, history, (number * count + i) * (int64_t)radiometer->fft.size,
                   frames[i]);
        memcpy(sorted, frames[i], sizeof sorted);
        floors[i] = median(sorted, PARTS);
    }
    memcpy(sorted, floors, (size_t)count * sizeof *floors);
    double most = IMPULSE * median(sorted, count);
    memset(parts, 0, PARTS * sizeof *parts);
    for (int i = 0; i < count; i++) {
        if (floors[i] > most)
            continue;
        kept++;
        for (int part = 0; part < PARTS; part++)
            parts[part] += (frames[i][part] - parts[part]) / kept;
    }
}

struct slot radiometer_read(struct radiometer *radiometer, const struct history *history,
                            int64_t number)
{
    double parts[PARTS];
    read_parts(radiometer, history, number, parts);
    double most = NARROW * median(parts, PARTS);
    struct mean wide = {0};
    for (int part = 0; part < PARTS; part++)
        if (!(parts[part] > most))
            mean_add(&wide, parts[part], 1);
    return (struct slot){log(fmin(mean_value(&wide), FLT_MAX)), PARTS - (int)wide.weight};
}
