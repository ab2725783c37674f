/* Where samples go: a file or a radio. */
#pragma once

#include <complex.h>

#include "contrib/tx406/config.h"
#include "rxd/base/error.h"

/* Each kind of output is a struct that starts with this. */
struct output {
    struct tuning tuning; /* as reached, which on a radio is not always as asked */
    double lead_s;        /* how far ahead of real time it must be fed */
    double clock_error;   /* the fraction by which it may take samples faster than our clock says */
    bool (*write)(struct output *output, const float complex *samples, size_t count,
                  struct error *error);
    /* Frees the output, even when it fails. What is still queued is sent only if `drain`. */
    bool (*close)(struct output *output, bool drain, struct error *error);
};

/* Both return NULL on failure. A radio is not keyed before the first write. */
struct output *file_output_open(const struct config *config, struct error *error);
struct output *radio_output_open(const struct config *config, struct error *error);
