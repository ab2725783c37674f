/* Samples to a raw file, a SigMF recording or a pipe. */
#include "contrib/tx406/output.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "rxd/base/utc.h"
#include "rxd/recording/writer.h"

struct file_output {
    struct output output;
    struct recording_writer *writer;
};

static bool write_file(struct output *output, const float complex *samples, size_t count,
                       struct error *error)
{
    return recording_writer_write(((struct file_output *)output)->writer, samples, count, error);
}

/* A recording that was stopped early is completed all the same, so that it can be read. */
static bool close_file(struct output *output, bool drain, struct error *error)
{
    (void)drain;
    bool closed = recording_writer_close(((struct file_output *)output)->writer, error);
    free(output);
    return closed;
}

struct output *file_output_open(const struct config *config, struct error *error)
{
    if (strcmp(config->output, "-") == 0 && isatty(STDOUT_FILENO)) {
        fail(error, "standard output is a terminal; pipe the samples to a program, or name a file");
        return NULL;
    }
    struct file_output *file = malloc(sizeof *file);
    if (!file) {
        fail(error, "out of memory");
        return NULL;
    }
    struct recording recording = {
        .format = config->format,
        .rate_hz = config->tuning.rate_hz,
        .center_hz = config->tuning.center_hz,
        .start_us = config->real_time ? utc_now() : TIME_UNKNOWN,
        .description = "Test bursts computed by tx406",
    };
    *file = (struct file_output){
        .output = {.tuning = config->tuning, .write = write_file, .close = close_file},
        .writer = recording_writer_open(config->output, &recording, error),
    };
    if (file->writer)
        return &file->output;
    free(file);
    return NULL;
}
