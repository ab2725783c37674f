/* How far each output has got through the log, kept by name so that it resumes after a restart. */
#pragma once

#include "rxd/log/log.h"

#define LOG_NO_PLACE INT64_C(-1)

/* Gives the last id that was dealt with, or LOG_NO_PLACE. */
bool log_get_place(struct log *log, const char *name, int64_t *id, struct error *error);

/* LOG_NO_PLACE forgets it. Nothing is written if nothing changes. */
bool log_set_place(struct log *log, const char *name, int64_t id, struct error *error);
