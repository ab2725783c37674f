/* Half-overlapping spectra, in which a bin is weighed down by as much as it stands out. */
#include "dsp/gen2/excision.h"

#include <stdlib.h>

#include "dsp/phasor.h"
#include "dsp/statistics.h"

#define STANDS_OUT 10.0 /* times the median power; noise does in one bin of 300 */

enum {
    SIZE = 1024,
    HOP = SIZE / 2,
    PROBES = 128, /* bins that give the median... */
    STRIDE = 4,   /* ...from the middle half of the spectrum */
};

bool excision_init(struct excision *excision)
{
    excision->window = malloc(SIZE * sizeof *excision->window);
    if (!excision->window)
        return false;
    /* Applied twice, it adds up to 1 with its neighbours, and it leaks less than a sine. */
    for (int n = 0; n < SIZE; n++)
        excision->window[n] = (float)sin(M_PI / 2 * pow(sin(M_PI * (n + 0.5) / SIZE), 2));
    return fft_init(&excision->forward, SIZE, FFT_FORWARD) &&
           fft_init(&excision->inverse, SIZE, FFT_INVERSE);
}

void excision_release(struct excision *excision)
{
    fft_release(&excision->forward);
    fft_release(&excision->inverse);
    free(excision->window);
}

static void weigh(const float complex *bins, float complex *out)
{
    double probes[PROBES];
    for (int i = 0; i < PROBES; i++)
        probes[i] = power_of(bins[(SIZE + (i - PROBES / 2) * STRIDE) % SIZE]);
    double usual = median(probes, PROBES);
    for (int k = 0; k < SIZE; k++) {
        double power = power_of(bins[k]);
        out[k] = bins[k] * (float)((power > STANDS_OUT * usual ? 2 * usual / power : 1) / SIZE);
    }
}

void excision_apply(const struct excision *excision, float complex *samples, int count)
{
    const struct fft *forward = &excision->forward, *inverse = &excision->inverse;
    const float *window = excision->window;
    float complex tail[HOP] = {0};
    for (int first = -HOP; first < count; first += HOP) {
        for (int n = 0; n < SIZE; n++)
            forward->in[n] =
                first + n >= 0 && first + n < count ? samples[first + n] * window[n] : 0;
        fft_transform(forward);
        weigh(forward->out, inverse->in);
        fft_transform(inverse);
        for (int n = 0; n < HOP; n++) {
            if (first >= 0 && first + n < count)
                samples[first + n] = tail[n] + inverse->out[n] * window[n];
            tail[n] = inverse->out[HOP + n] * window[HOP + n];
        }
    }
}
