/* Text into HTML or SVG, where it stays text. */
#pragma once

#include <stdio.h>

/* Like fprintf(), but `format` may hold only %s, and each of its strings is escaped. */
void markup(FILE *out, const char *format, ...) __attribute__((format(printf, 2, 3)));
