/* Values, uncertainties, limits and verdicts as people read them. NaN gives empty text. */
#pragma once

#include "rxd/record/record.h"

/* Returned by value, so that several can be arguments of one call. */
struct figure {
    char text[64];
};

struct figure figure_value(const struct quantity_info *quantity, double value);

/* Rounded up, so that it never claims more than was measured. */
struct figure figure_uncertainty(const struct quantity_info *quantity, double uncertainty);

/* "50 to 250", "at most 5" or "at least 0". */
struct figure figure_limit(const struct quantity_info *quantity, struct limit limit);

/* "pass", "MARGINAL", "FAIL" or "not judged". */
const char *verdict_word(enum verdict verdict);
