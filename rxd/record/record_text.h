/* Records and incidents for people. The caller checks the stream for errors. */
#pragma once

#include <stdio.h>

#include "rxd/record/incident.h"
#include "rxd/record/record.h"

/* Prints the burst's message in brief, then a table of value, limit, unit and verdict. */
void record_print(FILE *out, const struct record *record);

/* Prints one line. */
void incident_print(FILE *out, const struct incident *incident);
