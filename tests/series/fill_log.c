/*
 * fill_log DB: logs the lines of JSON on standard input. Each is a record, which is judged first;
 * {"run": RUN, "marks": [MARK...]}; or {"incident": KIND, "time", "duration_s", "offset_hz"}.
 */
#include <stdlib.h>

#include "rxd/base/diagnostics.h"
#include "rxd/base/text.h"
#include "rxd/judge/judge.h"
#include "rxd/log/runs.h"
#include "rxd/log/writer.h"
#include "rxd/record/json_take.h"
#include "rxd/record/names.h"
#include "rxd/record/record_json.h"

static bool add_run(struct log *log, const json_t *json, struct error *error)
{
    struct run run;
    bool ok = run_from_json(json_object_get(json, "run"), 0, &run, error) &&
              log_add_run(log, &run, error);
    const json_t *marks = json_object_get(json, "marks");
    for (size_t i = 0; ok && i < json_array_size(marks); i++) {
        struct mark mark;
        ok = mark_from_json(json_array_get(marks, i), 0, &mark, error);
        mark.run_id = run.id;
        ok = ok && log_add_mark(log, &mark, error);
    }
    return ok;
}

static bool add_incident(struct pipeline_sink sink, const json_t *json, struct error *error)
{
    struct json_reader reader = {error, true};
    struct incident incident = {
        .kind = take_name(&reader, json, "incident", incident_names),
        .time_us = take_time(&reader, json, "time", TIME_UNKNOWN),
        .offset_hz = take_number(&reader, json, "offset_hz", -1e7, 1e7),
        .duration_s = take_number(&reader, json, "duration_s", 0, 1e6),
    };
    sink.incident(sink.context, &incident);
    return reader.ok;
}

static bool add_record(struct pipeline_sink sink, const json_t *json, struct error *error)
{
    struct record record;
    if (!record_from_json(json, &record, error))
        return false;
    judge_burst(&(struct judge_config){0}, &record);
    sink.record(sink.context, &record, NULL);
    return true;
}

static bool fill(struct log *log, struct pipeline_sink sink, struct error *error)
{
    char line[8192];
    bool ok = true;
    while (ok && fgets(line, sizeof line, stdin)) {
        json_t *json = json_loads(line, 0, NULL);
        if (json_object_get(json, "run"))
            ok = add_run(log, json, error);
        else if (json_object_get(json, "incident"))
            ok = add_incident(sink, json, error);
        else
            ok = add_record(sink, json, error);
        json_decref(json);
    }
    return ok;
}

int main(int argc, char **argv)
{
    struct log_config config = {.evidence_mb = 100};
    struct error error;
    text_copy(config.path, sizeof config.path, argv[argc - 1]);
    struct log *log = argc == 2 ? log_open(&config, LOG_OWN, &error) : NULL;
    struct log_writer *writer = log ? log_writer_create(log, LOG_WAIT, &error) : NULL;
    bool ok = writer && fill(log, log_writer_sink(writer), &error);
    if (writer)
        ok = log_writer_destroy(writer, &error) && ok;
    log_close(log);
    if (!ok)
        say_error("%s", argc == 2 ? error.text : "usage: fill_log DB");
    return ok ? EXIT_DONE : EXIT_TROUBLE;
}
