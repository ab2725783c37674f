/* What SDR programs say in a recording's name. Letter case never matters. */
#pragma once

#include <stdbool.h>

#include "dsp/samples.h"
#include "rxd/recording/layout.h"
#include "rxd/recording/notes.h"

/* The last part of `path`, and what follows its last dot ("" if there is none). */
const char *name_base(const char *path);
const char *name_extension(const char *path);
bool name_has_extension(const char *path, const char *extension);

/* The format that the name stands for, such as .cu8 or .cfile. False if it stands for none. */
bool recording_format_of_name(const char *path, enum sample_format *format);

/* Fills in what `layout` still lacks and the name tells. */
void name_read(const char *path, struct layout *layout, struct notes notes);
