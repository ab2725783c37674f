/* What the files that write and read the table of records share. */
#pragma once

#include "rxd/log/records.h"
#include "rxd/log/sql.h"

/* Indexed by enum waveform, and ends with NULL. */
extern const char *const log_waveform_names[];

/* row_read() takes these as a statement's first columns. */
#define ROW_COLUMNS "id, time_us, hex_id, json"
enum {
    ROW_COLUMN_COUNT = 4
};

struct log_row row_read(sqlite3_stmt *statement);
