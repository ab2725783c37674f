/* Test runs and their marks. */
#include "rxd/log/runs.h"

#include <inttypes.h>
#include <stdlib.h>

#include "rxd/api/asking.h"
#include "rxd/api/context.h"
#include "rxd/api/routes.h"
#include "rxd/base/utc.h"
#include "web/reply.h"

static json_t *run_with_marks(struct log *log, const struct run *run, struct error *error)
{
    struct mark *marks = NULL;
    size_t count = 0;
    if (!log_list_marks(log, run->id, &marks, &count, error))
        return NULL;
    json_t *json = run_to_json(run, marks, count);
    free(marks);
    if (!json)
        fail(error, "out of memory");
    return json;
}

static void reply_with_run(struct web_request *request, unsigned status, struct log *log,
                           const struct run *run)
{
    struct error error;
    json_t *json = run_with_marks(log, run, &error);
    if (json)
        web_reply_json(request, status, json);
    else
        refuse_as_failed(request, &error);
}

static bool find_run(struct web_request *request, struct log *log, struct run *run)
{
    int64_t id = 0;
    struct error error;
    if (!ask_id(request, "run", &id))
        return false;
    if (!log_get_run(log, id, run, &error))
        return refuse_as_failed(request, &error);
    return run->id != 0 || refuse_as_missing(request, "run");
}

static bool append_runs(json_t *list, struct log *log, struct error *error)
{
    struct run *runs = NULL;
    size_t count = 0;
    bool done = log_list_runs(log, &runs, &count, error);
    while (done && count > 0) {
        json_t *json = run_with_marks(log, &runs[--count], error);
        done = json && (json_array_append_new(list, json) == 0 || fail(error, "out of memory"));
    }
    free(runs);
    return done;
}

void api_list_runs(struct web_request *request, void *context)
{
    const struct api *api = context;
    json_t *list = json_array();
    struct error error;
    if (append_runs(list, api->parts.log, &error))
        web_reply_json(request, MHD_HTTP_OK, json_pack("{s:O}", "runs", list));
    else
        refuse_as_failed(request, &error);
    json_decref(list);
}

void api_get_run(struct web_request *request, void *context)
{
    const struct api *api = context;
    struct run run = {0};
    if (find_run(request, api->parts.log, &run))
        reply_with_run(request, MHD_HTTP_OK, api->parts.log, &run);
}

void api_start_run(struct web_request *request, void *context)
{
    const struct api *api = context;
    struct run run;
    struct error error;
    if (!run_from_json(request->body, utc_now(), &run, &error)) {
        refuse_body(request, &error);
    } else if (!log_add_run(api->parts.log, &run, &error)) {
        refuse_as_failed(request, &error);
    } else {
        web_reply_json(request, MHD_HTTP_CREATED, run_to_json(&run, NULL, 0));
        web_reply_header(request, MHD_HTTP_HEADER_LOCATION, "/api/v1/runs/%" PRId64, run.id);
    }
}

void api_set_mark(struct web_request *request, void *context)
{
    const struct api *api = context;
    struct run run = {0};
    if (!find_run(request, api->parts.log, &run))
        return;
    struct mark mark;
    struct error error;
    if (!mark_from_json(request->body, utc_now(), &mark, &error)) {
        refuse_body(request, &error);
        return;
    }
    mark.run_id = run.id;
    if (log_add_mark(api->parts.log, &mark, &error))
        web_reply_json(request, MHD_HTTP_CREATED, mark_to_json(&mark));
    else
        refuse_as_failed(request, &error);
}

static bool read_end(json_t *body, struct run *run, struct error *error)
{
    const char *end = "now";
    if (json_unpack(body, "{s?s !}", "end", &end) != 0)
        return fail(error, "send nothing, or only \"end\" with a time as its text");
    if (!utc_parse_end(end, &run->end_us, error))
        return fail_at(error, "end");
    return run->end_us >= run->start_us ||
           fail(error, "the run would end before it starts; give a later \"end\"");
}

void api_end_run(struct web_request *request, void *context)
{
    const struct api *api = context;
    struct run run = {0};
    if (!find_run(request, api->parts.log, &run))
        return;
    struct error error;
    if (run.end_us != TIME_UNKNOWN)
        web_refuse(request, MHD_HTTP_CONFLICT, "run_ended",
                   "this run has already ended; start another");
    else if (!read_end(request->body, &run, &error))
        refuse_body(request, &error);
    else if (!log_end_run(api->parts.log, run.id, run.end_us, &error))
        refuse_as_failed(request, &error);
    else
        reply_with_run(request, MHD_HTTP_OK, api->parts.log, &run);
}
