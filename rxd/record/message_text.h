/* Messages as text for people. The caller checks the stream for write errors. */
#pragma once

#include <stdio.h>

#include "decoder/message.h"

/* A few labelled lines: ID, protocol, country, kind of beacon, purpose and position. */
void message_print_summary(FILE *out, const struct message *message);

/* The bit-by-bit table of an approval report: bits, binary content, field and meaning. */
void message_print_table(FILE *out, const struct message *message);

/* A line for each finding; nothing where there are none. */
void message_print_findings(FILE *out, const struct message *message);
