/* Reads SigMF 1.2 metadata. */
#include <jansson.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "rxd/base/number.h"
#include "rxd/base/text.h"
#include "rxd/recording/headers.h"

#define ORIGIN "the SigMF metadata"

#define MAX_COUNT 0x1p53

/* Leaves `*value` as it is if the key is absent. Some writers put numbers in quotes. */
static bool get_number(const json_t *object, const char *key, double *value, struct error *error)
{
    const json_t *item = json_object_get(object, key);
    if (json_is_number(item))
        *value = json_number_value(item);
    else if (json_is_string(item))
        return parse_number(json_string_value(item), value, error) || fail_at(error, "%s", key);
    else if (item && !json_is_null(item))
        return fail(error, "%s must be a number", key);
    return true;
}

static bool get_count(const json_t *object, const char *key, uint64_t *count, struct error *error)
{
    double value = (double)*count;
    if (!get_number(object, key, &value, error))
        return false;
    if (value < 0 || value > MAX_COUNT || value != floor(value))
        return fail(error, "%s must be a whole number, 0 or more", key);
    *count = (uint64_t)value;
    return true;
}

static bool get_time(const json_t *object, const char *key, int64_t *time_us, struct error *error)
{
    const json_t *item = json_object_get(object, key);
    const char *text = json_string_value(item);
    *time_us = TIME_UNKNOWN;
    if (!item || json_is_null(item) || (text && !*text))
        return true;
    if (!text || !strchr(text, ':'))
        return fail(error, "%s must be a time such as \"2026-01-05T10:00:00Z\"", key);
    /* SigMF allows only UTC, so a time whose Z was left off is not in doubt. */
    char with_zone[UTC_TEXT_SIZE * 2] = "";
    text_append(with_zone, sizeof with_zone, "%sZ", text);
    return utc_parse(with_zone, time_us, error) || utc_parse(text, time_us, error) ||
           fail_at(error, "%s", key);
}

static bool read_global(const json_t *global, struct layout *layout, struct sigmf_extras *extras,
                        struct error *error)
{
    const char *datatype = json_string_value(json_object_get(global, "core:datatype"));
    bool is_complex;
    if (!datatype || !encoding_from_datatype(datatype, &layout->encoding, &is_complex))
        return fail(error,
                    "\"global\" needs a core:datatype such as cu8, ci16_le or cf32_le%s%.40s",
                    datatype ? ", not " : "", datatype ? datatype : "");
    layout->content = is_complex ? CONTENT_IQ : CONTENT_REAL;

    uint64_t channels = 1;
    double rate_hz = NAN;
    if (!get_count(global, "core:num_channels", &channels, error) ||
        !get_count(global, "core:trailing_bytes", &extras->trailing_bytes, error) ||
        !get_number(global, "core:sample_rate", &rate_hz, error))
        return false;
    if (channels < 1 || channels > MAX_CHANNELS)
        return fail(error, "core:num_channels must be from 1 to %d", MAX_CHANNELS);
    layout->numbers_per_frame = (size_t)channels * (is_complex ? 2 : 1);
    fact_offer(&layout->rate_hz, rate_hz, ORIGIN);

    const char *dataset = json_string_value(json_object_get(global, "core:dataset"));
    if (dataset &&
        (strchr(dataset, '/') || !text_copy(extras->dataset, sizeof extras->dataset, dataset)))
        return fail(error, "core:dataset must be the name of a file in the same folder");
    return true;
}

static bool read_segment(const json_t *capture, struct segment *segment, struct error *error)
{
    *segment = (struct segment){.center_hz = NAN, .global_index = NAN};
    if (!get_count(capture, "core:sample_start", &segment->first_frame, error) ||
        !get_count(capture, "core:header_bytes", &segment->header_bytes, error) ||
        !get_number(capture, "core:frequency", &segment->center_hz, error) ||
        !get_number(capture, "core:global_index", &segment->global_index, error))
        return false;
    if (segment->center_hz <= 0)
        segment->center_hz = NAN;
    return get_time(capture, "core:datetime", &segment->time_us, error);
}

/* Indices count from `offset`, in a recording that is one part of a longer one. */
static bool read_captures(const json_t *captures, uint64_t offset, struct layout *layout,
                          struct error *error)
{
    size_t count = json_array_size(captures);
    if (count == 0)
        return !json_is_object(captures) || fail(error, "\"captures\" must be a list, in [ ]");
    struct segment *segments = layout->segments = calloc(count, sizeof *segments);
    if (!segments)
        return fail(error, "out of memory");
    for (size_t i = 0; i < count; i++) {
        if (!read_segment(json_array_get(captures, i), &segments[i], error))
            return false;
        if (i > 0 && segments[i].first_frame < segments[i - 1].first_frame)
            return fail(error, "\"captures\" must be in the order of core:sample_start");
    }
    if (segments[0].first_frame >= offset)
        for (size_t i = 0; i < count; i++)
            segments[i].first_frame -= offset;
    layout->segment_count = count;
    fact_offer(&layout->center_hz, segments[0].center_hz, ORIGIN);
    return true;
}

bool sigmf_read(const char *text, const char *name, struct layout *layout,
                struct sigmf_extras *extras, struct error *error)
{
    *extras = (struct sigmf_extras){0};
    json_error_t problem;
    json_t *root = json_loads(text, JSON_DECODE_INT_AS_REAL, &problem);
    if (!root)
        return fail(error, "%s:%d: %s; SigMF metadata must be JSON in UTF-8", name, problem.line,
                    problem.text);
    const json_t *global = json_object_get(root, "global");
    uint64_t offset = 0;
    bool read = read_global(global, layout, extras, error) &&
                get_count(global, "core:offset", &offset, error) &&
                read_captures(json_object_get(root, "captures"), offset, layout, error);
    json_decref(root);
    return read || fail_at(error, "%s", name);
}
