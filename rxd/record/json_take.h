/*
 * Reads JSON that cannot be trusted, without a check at every step. The first fault clears `ok`
 * and fills `error`. A key that is absent, null or at fault gives the fallback.
 */
#pragma once

#include <jansson.h>
#include <stdint.h>

#include "rxd/base/error.h"

struct json_reader {
    struct error *error;
    bool ok;
};

/* Notes a fault, unless there was one before: "KEY" must be `expected`. */
void take_refuse(struct json_reader *reader, const char *key, const char *expected);

/* These fall back on NULL. */
const json_t *take_object(struct json_reader *reader, const json_t *object, const char *key);
const json_t *take_array(struct json_reader *reader, const json_t *object, const char *key);

/* Falls back on NaN. */
double take_number(struct json_reader *reader, const json_t *object, const char *key, double min,
                   double max);

/* From 0 to `max`. Falls back on 0. */
int64_t take_count(struct json_reader *reader, const json_t *object, const char *key, int64_t max);

/* Falls back on false. */
bool take_flag(struct json_reader *reader, const json_t *object, const char *key);

/* One line that fits `size`. Falls back on empty text. */
void take_text(struct json_reader *reader, const json_t *object, const char *key, char *text,
               size_t size);

/* An index into `names`, a list as in names.h. Falls back on 0. */
int take_name(struct json_reader *reader, const json_t *object, const char *key,
              const char *const names[]);

int64_t take_time(struct json_reader *reader, const json_t *object, const char *key,
                  int64_t fallback_us);
