/* One burst: its record, its traces and its samples. */
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "rxd/api/asking.h"
#include "rxd/api/context.h"
#include "rxd/api/routes.h"
#include "rxd/log/evidence.h"
#include "rxd/log/records.h"
#include "rxd/recording/writer.h"
#include "web/reply.h"

/* Returns the record of the path's burst for the caller to free, or NULL having refused. */
static char *find_burst(struct web_request *request, const struct api *api, int64_t *id)
{
    char *json = NULL;
    struct error error;
    if (!ask_id(request, "burst", id))
        return NULL;
    if (!log_get_record(api->parts.log, *id, &json, &error))
        refuse_as_failed(request, &error);
    else if (!json)
        refuse_as_missing(request, "burst");
    return json;
}

static bool burst_exists(struct web_request *request, const struct api *api, int64_t *id)
{
    char *json = find_burst(request, api, id);
    bool exists = json != NULL;
    free(json);
    return exists;
}

static void refuse_as_not_kept(struct web_request *request, const char *what)
{
    web_refuse(request, MHD_HTTP_NOT_FOUND, "not_kept",
               "the log holds no %s of this burst: it had none, or they made way for newer ones; "
               "the setting log.evidence_mb sets how much is kept",
               what);
}

void api_get_burst(struct web_request *request, void *context)
{
    int64_t id = 0;
    char *json = find_burst(request, context, &id);
    if (json)
        web_reply_bytes(request, WEB_JSON, json, strlen(json));
}

void api_get_waveform(struct web_request *request, void *context)
{
    const struct api *api = context;
    int64_t id = 0;
    if (!burst_exists(request, api, &id))
        return;
    char *json = NULL;
    struct error error;
    if (!log_get_traces(api->parts.log, id, &json, &error))
        refuse_as_failed(request, &error);
    else if (!json)
        refuse_as_not_kept(request, "traces");
    else
        web_reply_bytes(request, WEB_JSON, json, strlen(json));
}

static void reply_with_archive(struct web_request *request, int64_t id,
                               const struct log_samples *samples)
{
    const struct recording recording = {.format = SAMPLES_CF32,
                                        .rate_hz = samples->rate_hz,
                                        .center_hz = samples->center_hz,
                                        .start_us = samples->start_us};
    char name[32];
    (void)snprintf(name, sizeof name, "burst-%" PRId64, id);
    size_t size = 0;
    struct error error;
    void *archive =
        recording_archive(&recording, name, samples->samples, samples->count, &size, &error);
    if (!archive)
        refuse_as_failed(request, &error);
    else if (web_reply_bytes(request, API_SIGMF, archive, size))
        web_reply_as_download(request, name, "sigmf");
}

void api_get_iq(struct web_request *request, void *context)
{
    const struct api *api = context;
    int64_t id = 0;
    if (!burst_exists(request, api, &id))
        return;
    struct log_samples samples = {0};
    struct error error;
    if (!log_get_samples(api->parts.log, id, &samples, &error))
        refuse_as_failed(request, &error);
    else if (!samples.samples)
        refuse_as_not_kept(request, "samples");
    else
        reply_with_archive(request, id, &samples);
    free(samples.samples);
}
