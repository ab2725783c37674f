/* The summary table F.1 of C/S T.007, laid out once for the text, CSV and HTML forms. */
#pragma once

#include "rxd/record/figure_text.h"
#include "rxd/report/model.h"

enum {
    TABLE_MAX_ROWS = 128,
    TABLE_MAX_NOTES = 32,
};

struct table_row {
    const char *section;
    bool opens_section;
    const char *description;
    const struct quantity_info *quantity; /* NULL where there is only a remark */
    bool self_test;
    struct limit limit; /* the first column's; another may have its own */
    const char *remark; /* why the row has no results; NULL if it has */
    struct table_cell {
        const struct result *result; /* NULL where there is none */
        int note;                    /* its number, from 1; or 0 */
        bool has_own_limit;
    } cells[REPORT_MAX_COLUMNS];
};

struct table {
    struct table_row rows[TABLE_MAX_ROWS];
    int row_count;
    const char *notes[TABLE_MAX_NOTES];
    int note_count;
};

/* Returns a table that points into the report, for the caller to free; or NULL. */
struct table *table_create(const struct report *report);

/* "cold, -20 °C, 19 bursts" */
struct figure column_title(const struct report_column *column);
