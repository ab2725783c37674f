/* Numbers as people type them. Blanks around one are ignored; NaN and infinity are refused. */
#pragma once

#include <stdint.h>

#include "rxd/base/error.h"

bool parse_number(const char *text, double *value, struct error *error);

/* Also takes 1e3 and 1000.0, but no fraction. */
bool parse_integer(const char *text, int64_t *value, struct error *error);

/* 406040000, 406.04e6, 406.04M, 406.04 MHz, 1024k, 2.4MS/s. Every spelling gives the same value. */
bool parse_frequency(const char *text, double *hz, struct error *error);

/* 90, 90s, 250ms, 15m, 15min, 2h, 7d, 4w. */
bool parse_duration(const char *text, double *seconds, struct error *error);
