#include "dsp/reference/finder.h"

#include <stdlib.h>

#include "dsp/fft.h"
#include "dsp/phasor.h"

#define LENGTH_S       1.0
#define LEAST_FRAME_S  0.08
#define LEAST_CN0_DBHZ 35.0
#define LEAST_DBFS     (-110.0)
#define RIVAL_DB       (-6.0)
#define HANN_BINS      1.5 /* the window's noise bandwidth */

enum {
    FRAMES = 12,
    LOBE_BINS = 3, /* on each side of a tone */
};

struct finder {
    double rate_hz;
    int bins;
    float *window;
    float *least; /* the power in each bin, in the frame where it was lowest */
    struct fft fft;
};

struct finder *finder_create(double rate_hz)
{
    struct finder *finder = calloc(1, sizeof *finder);
    if (!finder)
        return NULL;
    finder->rate_hz = rate_hz;
    finder->bins = 1 << (int)ceil(log2(LEAST_FRAME_S * rate_hz));
    finder->window = malloc((size_t)finder->bins * sizeof *finder->window);
    finder->least = malloc((size_t)finder->bins * sizeof *finder->least);
    if (!finder->window || !finder->least ||
        !fft_init(&finder->fft, (size_t)finder->bins, FFT_FORWARD)) {
        finder_destroy(finder);
        return NULL;
    }
    for (int i = 0; i < finder->bins; i++)
        finder->window[i] = (float)((1 - cos(TWO_PI * i / finder->bins)) / finder->bins);
    return finder;
}

void finder_destroy(struct finder *finder)
{
    if (!finder)
        return;
    fft_release(&finder->fft);
    free(finder->window);
    free(finder->least);
    free(finder);
}

size_t finder_length(const struct finder *finder)
{
    return (size_t)(LENGTH_S * finder->rate_hz);
}

static void hold_least(struct finder *finder, const float complex *samples)
{
    size_t hop = (finder_length(finder) - (size_t)finder->bins) / (FRAMES - 1);
    for (size_t frame = 0; frame < FRAMES; frame++, samples += hop) {
        for (int i = 0; i < finder->bins; i++)
            finder->fft.in[i] = samples[i] * finder->window[i];
        fft_transform(&finder->fft);
        for (int i = 0; i < finder->bins; i++) {
            float power = (float)power_of(finder->fft.out[i]);
            if (frame == 0 || power < finder->least[i])
                finder->least[i] = power;
        }
    }
}

static double power_at(const struct finder *finder, int bin)
{
    return finder->least[fft_index(&finder->fft, bin)];
}

/* The least of n noise powers has a geometric mean of 0.56 / n times theirs. */
static double noise_power(const struct finder *finder, int first, int last)
{
    double sum = 0;
    for (int bin = first; bin <= last; bin++)
        sum += log(power_at(finder, bin) + 1e-30);
    return exp(sum / (last - first + 1)) * FRAMES / 0.56;
}

/* The highest peak that is in the lobe of neither bin to avoid. Returns its power, or 0. */
static double highest_peak(const struct finder *finder, int first, int last, const double avoid[2],
                           int *peak)
{
    double most = 0;
    for (int bin = first; bin <= last; bin++) {
        double power = power_at(finder, bin);
        if (power > most && power >= power_at(finder, bin - 1) &&
            power >= power_at(finder, bin + 1) && !(fabs(bin - avoid[0]) <= LOBE_BINS) &&
            !(fabs(bin - avoid[1]) <= LOBE_BINS)) {
            most = power;
            *peak = bin;
        }
    }
    return most;
}

bool finder_search(struct finder *finder, const float complex *samples,
                   const struct tone_search *search, struct found_tone *tone)
{
    double bin_hz = finder->rate_hz / finder->bins;
    int first = (int)ceil(search->low_hz / bin_hz), last = (int)floor(search->high_hz / bin_hz);
    int peak = 0, rival = 0;
    hold_least(finder, samples);

    double spike = search->avoid_hz / bin_hz;
    double power = highest_peak(finder, first, last, (double[]){spike, NAN}, &peak);
    double density = noise_power(finder, first, last) / (HANN_BINS * bin_hz);
    if (!(power > fmax(density * from_db(LEAST_CN0_DBHZ), from_db(LEAST_DBFS))) ||
        highest_peak(finder, first, last, (double[]){spike, peak}, &rival) >
            power * from_db(RIVAL_DB))
        return false;

    /* Exact for a steady tone in a Hann window. */
    double below = sqrt(power_at(finder, peak - 1)), above = sqrt(power_at(finder, peak + 1));
    double fraction = 2 * (above - below) / (below + 2 * sqrt(power) + above);
    *tone = (struct found_tone){(peak + fraction) * bin_hz, sqrt(power)};
    return true;
}
