/* Writes CSV (RFC 4180) in which text stays text in a spreadsheet. */
#pragma once

#include <stdbool.h>
#include <stdio.h>

/* Set `out`, and leave the rest zero. */
struct csv {
    FILE *out;
    bool row_begun;
};

/* What a spreadsheet would take for a formula or a number gets an apostrophe before it. */
void csv_text(struct csv *csv, const char *text);

/* NaN leaves the cell empty. */
void csv_number(struct csv *csv, double value);

void csv_end_row(struct csv *csv);
