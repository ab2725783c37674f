/*
 * Builds JSON without a check at every step. When memory runs out the container is released and
 * set to NULL, and later steps do nothing. What is not known (NaN, TIME_UNKNOWN, NULL or empty
 * text) is left out.
 */
#pragma once

#include <jansson.h>
#include <stdint.h>

#include "rxd/record/quantity.h"

/* These two take over the reference to `value`, and count NULL as a failure. */
void put_json(json_t **object, const char *key, json_t *value);
void put_element(json_t **array, json_t *value);

void put_text(json_t **object, const char *key, const char *text);
void put_time(json_t **object, const char *key, int64_t time_us);
void put_nonzero(json_t **object, const char *key, int64_t value);
void put_if_true(json_t **object, const char *key, bool value);

/* `decimals` may be QUANTITY_SCIENTIFIC. */
void put_number(json_t **object, const char *key, double value, int decimals);

/* A value of `quantity`, with more digits than people are shown. */
void put_value(json_t **object, const char *key, const struct quantity_info *quantity,
               double value);

/* "limit": {"min", "max"} */
void put_limit(json_t **object, const struct quantity_info *quantity, struct limit limit);

/* The number that put_value() writes. */
double value_as_kept(const struct quantity_info *quantity, double value);

/* A number, or null for NaN. */
json_t *number_or_null(double value, int decimals);
