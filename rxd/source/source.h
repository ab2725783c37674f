/* Where samples come from: the settings that choose a source, and what every source can do. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "rxd/base/error.h"
#include "rxd/pipeline/stream.h"
#include "rxd/recording/notes.h"

/* An R820T tunes here almost exactly, and the band lies at one eighth of the rate. */
#define SOURCE_DEFAULT_CENTER_HZ 405.922e6
#define SOURCE_DEFAULT_RATE_HZ   1.024e6

enum {
    SOURCE_SPEC_SIZE = 4096,
    SOURCE_WAIT_MS = 100, /* the longest that one read may wait */
};

enum source_format {
    SOURCE_FORMAT_AUTO, /* as the file says */
    SOURCE_FORMAT_CU8,
    SOURCE_FORMAT_CS8,
    SOURCE_FORMAT_CS16,
    SOURCE_FORMAT_CF32,
    SOURCE_FORMAT_AUDIO,
};

/* NaN and TIME_UNKNOWN stand for what the user has not given. */
struct source_config {
    char spec[SOURCE_SPEC_SIZE]; /* the driver's name, then any argument after a colon */
    enum source_format format;
    double rate_hz;
    double center_hz;
    double gain_db;
    int64_t start_us; /* UTC of a recording's first sample */
};

/* Makes `config` name the file at `path`, or standard input for "-". */
bool source_config_set_file(struct source_config *config, const char *path, struct error *error);

/* Refuses settings that no radio or file could satisfy, without opening either. */
bool source_config_check(const struct source_config *config, struct error *error);

/* What one read gives. It arrives empty: zeros, with TIME_UNKNOWN and NaN where they apply. */
struct source_block {
    const void *samples; /* in the stream's format; they last until the next read */
    size_t count;        /* may be 0 */
    /* UTC of the first of them. TIME_UNKNOWN lets time run on from the block before. */
    int64_t time_us;
    bool clock_unsynchronised;
    bool gap;      /* samples are missing before these */
    double lost_s; /* about how long, or 0; with SOURCE_AWAY, the time since the last sample */
    const char *gap_cause; /* a phrase, or NULL */
    bool behind;           /* samples will be lost unless the reader speeds up */
    /* Set when these samples and all later ones differ in rate or centre from those before. */
    const struct stream *new_stream;
    bool unrelated;  /* with new_stream: another recording, whose time does not follow on */
    double progress; /* through a file, from 0 to 1 */
};

enum source_result {
    SOURCE_FLOWING,
    SOURCE_AWAY, /* a radio is out of reach, as `error` says; it is being tried again */
    SOURCE_ENDED,
    SOURCE_FAILED,
};

/*
 * A kind of source. Its functions are called by one thread at a time. A source sets its own
 * pace: it is read again as soon as the pipeline has taken the last block.
 */
struct source_driver {
    const char *name;
    /* Fills `stream` and returns the source, or NULL. `argument` is "" if the spec has none. */
    void *(*open)(const char *argument, const struct source_config *config, struct notes notes,
                  struct stream *stream, struct error *error);
    /* Waits at most SOURCE_WAIT_MS. */
    enum source_result (*read)(void *source, struct source_block *block, struct error *error);
    void (*close)(void *source);
    /* Optional: what source_config_check() asks of this kind of source. */
    bool (*check)(const char *argument, const struct source_config *config, struct error *error);
};

extern const struct source_driver rtlsdr_driver;
extern const struct source_driver rtltcp_driver;
extern const struct source_driver soapy_driver;
extern const struct source_driver file_driver;
extern const struct source_driver
    none_driver; /* never gives a sample; for a daemon that collects */
extern const struct source_driver loopback_driver;

/* The driver that `spec` names, and its argument within `spec`. NULL if there is none. */
const struct source_driver *source_find_driver(const char *spec, const char **argument,
                                               struct error *error);
