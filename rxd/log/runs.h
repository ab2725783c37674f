/* The log's test runs and their marks. Another program may write them while the daemon runs. */
#pragma once

#include <stddef.h>

#include "rxd/judge/run.h"
#include "rxd/log/log.h"
#include "rxd/log/records.h"

/* Each commits and sets the id. A mark's run must exist. */
bool log_add_run(struct log *log, struct run *run, struct error *error);
bool log_add_mark(struct log *log, struct mark *mark, struct error *error);

bool log_end_run(struct log *log, int64_t id, int64_t end_us, struct error *error);

/* Leaves `run->id` 0 if there is no such run. */
bool log_get_run(struct log *log, int64_t id, struct run *run, struct error *error);

/* Each gives an array in order of time, for the caller to free. */
bool log_list_runs(struct log *log, struct run **runs, size_t *count, struct error *error);
bool log_list_marks(struct log *log, int64_t run_id, struct mark **marks, size_t *count,
                    struct error *error);

/* Narrows a filter to the records that a run holds. `run` must outlast it. */
void log_filter_by_run(struct log_filter *filter, const struct run *run);
