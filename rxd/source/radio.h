/* What every live source shares: it reads the capture's ring, dates the samples and finds gaps. */
#pragma once

#include "rxd/source/capture.h"
#include "rxd/source/source.h"

/* The three functions of a source_driver, for a kind of radio. */
void *radio_open(const struct radio_kind *kind, const char *argument,
                 const struct source_config *config, struct notes notes, struct stream *stream,
                 struct error *error);
enum source_result radio_read(void *source, struct source_block *block, struct error *error);
void radio_close(void *source);

/* Refuses the settings that only a file can use. */
bool radio_check(const struct source_config *config, struct error *error);

/* What a radio is asked for, with the defaults filled in. */
struct stream radio_asked_stream(const struct source_config *config, enum sample_format format);
