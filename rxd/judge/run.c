/* Test runs and marks as JSON. */
#include "rxd/judge/run.h"

#include <ctype.h>
#include <string.h>

#include "rxd/base/text.h"
#include "rxd/base/utc.h"
#include "rxd/record/json_put.h"
#include "rxd/record/json_take.h"
#include "rxd/record/names.h"

#define COLDEST_C (-100.0)
#define HOTTEST_C 150.0

const char *const condition_names[] = {
    [CONDITION_AMBIENT] = "ambient",
    [CONDITION_COLD] = "cold",
    [CONDITION_HOT] = "hot",
    [CONDITION_MISMATCH] = "mismatch",
    [CONDITION_THERMAL_SHOCK] = "thermal_shock",
    [CONDITION_GRADIENT] = "gradient",
    [CONDITION_LIFETIME] = "lifetime",
    NULL,
};

const char *const mark_names[] = {
    [MARK_ACTIVATION] = "activation",
    [MARK_DEACTIVATION] = "deactivation",
    [MARK_TEMPERATURE] = "temperature",
    [MARK_POSITION] = "position",
    [MARK_NAVIGATION_REMOVED] = "navigation_removed",
    [MARK_RETURN_MESSAGE] = "return_message",
    NULL,
};

json_t *mark_to_json(const struct mark *mark)
{
    json_t *json = json_object();
    put_nonzero(&json, "id", mark->id);
    put_text(&json, "kind", mark_names[mark->kind]);
    put_time(&json, "time", mark->time_us);
    put_number(&json, "temperature_c", mark->temperature_c, 2);
    put_number(&json, "latitude_deg", mark->latitude_deg, 8);
    put_number(&json, "longitude_deg", mark->longitude_deg, 8);
    return json;
}

json_t *run_to_json(const struct run *run, const struct mark *marks, size_t mark_count)
{
    json_t *array = json_array();
    for (size_t i = 0; i < mark_count; i++)
        put_element(&array, mark_to_json(&marks[i]));

    json_t *json = json_object();
    put_nonzero(&json, "id", run->id);
    put_text(&json, "name", run->name);
    put_text(&json, "model", run->model);
    put_text(&json, "serial", run->serial);
    put_text(&json, "hex_id", run->hex_id);
    put_text(&json, "condition", condition_names[run->condition]);
    put_time(&json, "start", run->start_us);
    put_time(&json, "end", run->end_us);
    put_json(&json, "marks", array);
    return json;
}

static bool has_only(const json_t *json, const char *what, const char *const keys[],
                     struct error *error)
{
    if (!json_is_object(json))
        return fail(error, "a %s must be a JSON object", what);
    const char *key;
    json_t *value;
    char choices[RUN_TEXT_SIZE];
    json_object_foreach((json_t *)json, key, value)
    {
        if (name_find(keys, key) < 0)
            return fail(error, "a %s has no \"%.40s\"; give %s", what, key,
                        name_choices(keys, choices, sizeof choices));
    }
    return true;
}

bool hex_id_parse(const char *text, char hex_id[RUN_HEX_ID_SIZE], struct error *error)
{
    size_t length = 0;
    const char *c = text;
    for (; *c == ' ' || (isxdigit((unsigned char)*c) && length < RUN_HEX_ID_SIZE - 1); c++)
        if (*c != ' ')
            hex_id[length++] = (char)toupper((unsigned char)*c);
    hex_id[length] = '\0';
    if (*c == '\0' && (length == 15 || length == 23))
        return true;
    return fail(error, "\"%.40s\" is no Hex ID, which has 15 or 23 hexadecimal digits", text);
}

bool run_from_json(const json_t *json, int64_t now_us, struct run *run, struct error *error)
{
    static const char *const keys[] = {"name",      "model", "serial", "hex_id",
                                       "condition", "start", "end",    NULL};
    if (!has_only(json, "run", keys, error))
        return false;

    struct json_reader reader = {error, true};
    char hex_id[RUN_TEXT_SIZE];
    *run = (struct run){
        .condition = take_name(&reader, json, "condition", condition_names),
        .start_us = take_time(&reader, json, "start", now_us),
        .end_us = take_time(&reader, json, "end", TIME_UNKNOWN),
    };
    take_text(&reader, json, "name", run->name, sizeof run->name);
    take_text(&reader, json, "model", run->model, sizeof run->model);
    take_text(&reader, json, "serial", run->serial, sizeof run->serial);
    take_text(&reader, json, "hex_id", hex_id, sizeof hex_id);
    if (!*text_trim(run->name))
        take_refuse(&reader, "name", "given");
    if (run->end_us != TIME_UNKNOWN && run->end_us < run->start_us)
        take_refuse(&reader, "end", "no earlier than \"start\"");
    return reader.ok && (!hex_id[0] || hex_id_parse(hex_id, run->hex_id, error));
}

/* A figure belongs to the marks of one kind: they need it, and no others may have it. */
static void check_figure(struct json_reader *reader, const char *key, double value, bool wanted)
{
    if (isnan(value) == wanted)
        take_refuse(reader, key, wanted ? "given with this kind" : "left out with this kind");
}

bool mark_from_json(const json_t *json, int64_t now_us, struct mark *mark, struct error *error)
{
    static const char *const keys[] = {"kind",         "time",          "temperature_c",
                                       "latitude_deg", "longitude_deg", NULL};
    if (!has_only(json, "mark", keys, error))
        return false;

    struct json_reader reader = {error, true};
    char choices[RUN_TEXT_SIZE];
    if (!json_is_string(json_object_get(json, "kind")))
        take_refuse(&reader, "kind", name_choices(mark_names, choices, sizeof choices));
    *mark = (struct mark){
        .kind = take_name(&reader, json, "kind", mark_names),
        .time_us = take_time(&reader, json, "time", now_us),
        .temperature_c = take_number(&reader, json, "temperature_c", COLDEST_C, HOTTEST_C),
        .latitude_deg = take_number(&reader, json, "latitude_deg", -90, 90),
        .longitude_deg = take_number(&reader, json, "longitude_deg", -180, 180),
    };
    check_figure(&reader, "temperature_c", mark->temperature_c, mark->kind == MARK_TEMPERATURE);
    check_figure(&reader, "latitude_deg", mark->latitude_deg, mark->kind == MARK_POSITION);
    check_figure(&reader, "longitude_deg", mark->longitude_deg, mark->kind == MARK_POSITION);
    return reader.ok;
}
