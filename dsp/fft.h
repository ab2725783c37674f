/* A Fourier transform of one size, with its buffers. Create and destroy these in one thread. */
#pragma once

#include <complex.h>
#include <stdbool.h>
#include <stddef.h>

struct fft {
    size_t size;
    float complex *in; /* starts as zeros, and a run leaves it as it was */
    float complex *out;
    void *plan;
};

enum fft_direction {
    FFT_FORWARD,
    FFT_INVERSE, /* not scaled by 1 / size */
};

/* Returns false if memory ran out. Release it either way. */
bool fft_init(struct fft *fft, size_t size, enum fft_direction direction);

/* Harmless on a struct of zeros. */
void fft_release(struct fft *fft);

void fft_transform(const struct fft *fft);

/* Copies `count` bins of the output, from number `first`, which may be negative. */
void fft_copy_bins(const struct fft *fft, long first, size_t count, float complex *out);

/* The largest size, at most `limit` and at least 1, that has no prime factor above 7. */
size_t fft_fast_size(size_t limit);

/* Where bin number `bin`, which may be negative, is kept. */
static inline size_t fft_index(const struct fft *fft, long bin)
{
    long size = (long)fft->size;
    return (size_t)((bin % size + size) % size);
}
