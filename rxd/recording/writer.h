/* Writes I/Q samples as a raw file, a SigMF pair or a SigMF archive. */
#pragma once

#include <complex.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "dsp/samples.h"
#include "rxd/base/error.h"
#include "rxd/recording/name.h"

struct recording {
    enum sample_format format; /* any but SAMPLES_AUDIO */
    double rate_hz;
    double center_hz;        /* NaN if not known */
    int64_t start_us;        /* UTC of the first sample, or TIME_UNKNOWN */
    const char *description; /* UTF-8, or NULL */
};

struct recording_writer;

/*
 * The name decides, in any letter case: .sigmf is an archive, .sigmf-data or .sigmf-meta is a
 * pair, "-" is raw samples on standard output, and anything else is a raw file.
 */
struct recording_writer *recording_writer_open(const char *path, const struct recording *recording,
                                               struct error *error);

/* Full scale is 1. Whole-number formats are rounded, and clipped beyond it. */
bool recording_writer_write(struct recording_writer *writer, const float complex *samples,
                            size_t count, struct error *error);

/* Completes the recording. It frees the writer even when it fails. */
bool recording_writer_close(struct recording_writer *writer, struct error *error);

/*
 * A whole SigMF archive in memory, holding NAME/NAME.sigmf-meta and NAME/NAME.sigmf-data.
 * Returns `*size` bytes for the caller to free, or NULL.
 */
void *recording_archive(const struct recording *recording, const char *name,
                        const float complex *samples, size_t count, size_t *size,
                        struct error *error);
