/* Reads JSON that cannot be trusted. */
#include "rxd/record/json_take.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

#include "rxd/base/utc.h"
#include "rxd/record/names.h"

enum {
    EXPECTED_SIZE = 160
};

void take_refuse(struct json_reader *reader, const char *key, const char *expected)
{
    if (reader->ok)
        reader->ok = fail(reader->error, "\"%s\" must be %s", key, expected);
}

static const json_t *member(const json_t *object, const char *key)
{
    const json_t *value = json_object_get(object, key);
    return json_is_null(value) ? NULL : value;
}

const json_t *take_object(struct json_reader *reader, const json_t *object, const char *key)
{
    const json_t *value = member(object, key);
    if (!value || json_is_object(value))
        return value;
    take_refuse(reader, key, "an object");
    return NULL;
}

const json_t *take_array(struct json_reader *reader, const json_t *object, const char *key)
{
    const json_t *value = member(object, key);
    if (!value || json_is_array(value))
        return value;
    take_refuse(reader, key, "an array");
    return NULL;
}

double take_number(struct json_reader *reader, const json_t *object, const char *key, double min,
                   double max)
{
    const json_t *value = member(object, key);
    if (!value)
        return NAN;
    double number = json_number_value(value);
    if (json_is_number(value) && number >= min && number <= max)
        return number;
    char expected[EXPECTED_SIZE];
    (void)snprintf(expected, sizeof expected, "a number from %g to %g", min, max);
    take_refuse(reader, key, expected);
    return NAN;
}

int64_t take_count(struct json_reader *reader, const json_t *object, const char *key, int64_t max)
{
    const json_t *value = member(object, key);
    if (!value)
        return 0;
    int64_t count = json_integer_value(value);
    if (json_is_integer(value) && count >= 0 && count <= max)
        return count;
    char expected[EXPECTED_SIZE];
    (void)snprintf(expected, sizeof expected, "a whole number from 0 to %" PRId64, max);
    take_refuse(reader, key, expected);
    return 0;
}

bool take_flag(struct json_reader *reader, const json_t *object, const char *key)
{
    const json_t *value = member(object, key);
    if (value && !json_is_boolean(value))
        take_refuse(reader, key, "true or false");
    return json_is_true(value);
}

/* Control characters could steer the terminal that a report is printed on. */
static bool is_one_line(const char *text, size_t length)
{
    const unsigned char *bytes = (const unsigned char *)text;
    for (size_t i = 0; i < length; i++)
        if (bytes[i] < ' ' || bytes[i] == 0x7F || (bytes[i] == 0xC2 && bytes[i + 1] < 0xA0))
            return false;
    return true;
}

void take_text(struct json_reader *reader, const json_t *object, const char *key, char *text,
               size_t size)
{
    const json_t *value = member(object, key);
    text[0] = '\0';
    if (!value)
        return;
    const char *string = json_string_value(value);
    size_t length = json_string_length(value);
    if (string && length < size && is_one_line(string, length)) {
        memcpy(text, string, length + 1);
        return;
    }
    char expected[EXPECTED_SIZE];
    (void)snprintf(expected, sizeof expected, "one line of text, of at most %zu bytes", size - 1);
    take_refuse(reader, key, expected);
}

int take_name(struct json_reader *reader, const json_t *object, const char *key,
              const char *const names[])
{
    const json_t *value = member(object, key);
    int index = value ? name_find(names, json_string_value(value)) : 0;
    if (index >= 0)
        return index;
    char expected[EXPECTED_SIZE];
    take_refuse(reader, key, name_choices(names, expected, sizeof expected));
    return 0;
}

int64_t take_time(struct json_reader *reader, const json_t *object, const char *key,
                  int64_t fallback_us)
{
    const json_t *value = member(object, key);
    int64_t time_us = fallback_us;
    struct error unused;
    if (!value || (json_is_string(value) && utc_parse(json_string_value(value), &time_us, &unused)))
        return time_us;
    take_refuse(reader, key, "a time such as 2026-01-05T10:00:00Z");
    return fallback_us;
}
