#include "dsp/fft.h"

#include <fftw3.h>
#include <string.h>

bool fft_init(struct fft *fft, size_t size, enum fft_direction direction)
{
    *fft = (struct fft){size, fftwf_alloc_complex(size), fftwf_alloc_complex(size), NULL};
    if (!fft->in || !fft->out)
        return false;
    memset(fft->in, 0, size * sizeof *fft->in);
    /* An estimated plan is the same on every run, and so are the results. */
    fft->plan =
        fftwf_plan_dft_1d((int)size, fft->in, fft->out,
                          direction == FFT_FORWARD ? FFTW_FORWARD : FFTW_BACKWARD, FFTW_ESTIMATE);
    return fft->plan != NULL;
}

void fft_release(struct fft *fft)
{
    if (fft->plan)
        fftwf_destroy_plan(fft->plan);
    fftwf_free(fft->in);
    fftwf_free(fft->out);
    *fft = (struct fft){0};
}

void fft_transform(const struct fft *fft)
{
    fftwf_execute(fft->plan);
}

void fft_copy_bins(const struct fft *fft, long first, size_t count, float complex *out)
{
    for (size_t from = fft_index(fft, first); count > 0; from = 0) {
        size_t run = count < fft->size - from ? count : fft->size - from;
        memcpy(out, fft->out + from, run * sizeof *out);
        out += run;
        count -= run;
    }
}

size_t fft_fast_size(size_t limit)
{
    for (size_t size = limit; size > 1; size--) {
        size_t rest = size;
        for (size_t factor = 2; factor <= 7; factor++)
            while (rest % factor == 0)
                rest /= factor;
        if (rest == 1)
            return size;
    }
    return 1;
}
