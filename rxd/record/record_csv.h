/* Records as CSV (RFC 4180). The caller checks the stream for errors. */
#pragma once

#include <stdio.h>

#include "rxd/record/record.h"

/* Bursts and homers have different columns. */
void record_csv_header(FILE *out);
void record_csv_homer_header(FILE *out);

/* Returns false, having written nothing, if memory is short. */
bool record_csv_row(FILE *out, const struct record *record);
