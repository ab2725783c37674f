/* The daemon at one moment. */
#include "rxd/api/state.h"

#include <math.h>

#include "rxd/api/conditions.h"
#include "rxd/api/context.h"
#include "rxd/base/utc.h"
#include "rxd/base/version.h"
#include "rxd/record/names.h"
#include "rxd/settings/settings.h"
#include "web/reply.h"

/* Far under any converter's noise: what reads lower is the arithmetic's rounding. */
#define SILENCE_DBFS_PER_HZ (-200.0)

void state_take(struct api *api, struct state *state)
{
    *state = (struct state){.settings = api->parts.settings,
                            .started_us = api->started_us,
                            .uptime_s = monotonic_s() - api->started_s,
                            .since_turn_s = monotonic_s() - api->turned_s,
                            .http = web_get_statistics(api->server)};
    receiver_get_status(api->parts.receiver, &state->receiver);
    log_writer_get_health(api->parts.writer, &state->log);
    outputs_get_status(api->parts.outputs, &state->outputs);
}

/* json_real() gives NULL for NaN, and "o*" then leaves the key out. */
static json_t *source_json(const struct state *state)
{
    const struct receiver_status *receiver = &state->receiver;
    const struct stream *stream = &receiver->stream;
    if (receiver->state == SOURCE_STATE_NONE)
        return json_pack("{s:s, s:s}", "name", state->settings->source.spec, "state", "none");
    /* clang-format off */
    return json_pack("{s:o, s:s, s:o*, s:o*, s:b, s:b, s:o*, s:I, s:I, s:I, s:I}",
        "name", web_json_text(state->settings->source.spec),
        "state", source_state_name(receiver->state),
        "rate_hz", json_real(stream->rate_hz),
        "center_hz", json_real(stream->center_hz),
        "simulated", stream->simulated,
        "replayed", stream->replayed,
        "progress", json_real(receiver->progress),
        "samples_lost", (json_int_t)receiver->samples_lost,
        "gaps", (json_int_t)receiver->gaps,
        "outages", (json_int_t)receiver->outages,
        "reopens", (json_int_t)receiver->reopens);
}

static json_t *pipeline_json(const struct pipeline_status *pipeline)
{
    bool has_noise = pipeline->samples > 0 && pipeline->noise_dbfs_per_hz > SILENCE_DBFS_PER_HZ;
    double noise = has_noise ? pipeline->noise_dbfs_per_hz : NAN;
    return json_pack("{s:o*, s:I, s:I, s:I, s:I, s:I, s:o*, s:s}",
        "elapsed_s", json_real(pipeline->elapsed_s),
        "samples", (json_int_t)pipeline->samples,
        "invalid_samples", (json_int_t)pipeline->invalid_samples,
        "candidates", (json_int_t)pipeline->candidates,
        "candidates_shed", (json_int_t)pipeline->candidates_shed,
        "bursts", (json_int_t)pipeline->bursts,
        "noise_dbfs_per_hz", json_real(round(noise * 10) / 10),
        "reference", reference_names[pipeline->reference_state.kind]);
}

static json_t *log_json(const struct log_health *log)
{
    return json_pack("{s:i, s:I, s:I, s:I, s:I, s:I}",
        "queued", log->queued,
        "records", (json_int_t)log->records,
        "incidents", (json_int_t)log->incidents,
        "dropped", (json_int_t)log->dropped,
        "evidence_dropped", (json_int_t)log->evidence_dropped,
        "failed_writes", (json_int_t)log->failed_writes);
}

static json_t *outputs_json(const struct output_status *outputs)
{
    return json_pack("{s:I, s:I, s:I}",
        "alerts", (json_int_t)outputs->alerts,
        "hooks_run", (json_int_t)outputs->hooks_run,
        "hooks_failed", (json_int_t)outputs->hooks_failed);
}

static json_t *mqtt_json(const struct mqtt_status *mqtt)
{
    return json_pack("{s:b, s:I, s:I, s:I}",
        "connected", mqtt->connected,
        "published", (json_int_t)mqtt->published,
        "collected", (json_int_t)mqtt->collected,
        "rejected", (json_int_t)mqtt->rejected);
}

static json_t *http_json(const struct web_statistics *http)
{
    return json_pack("{s:i, s:i}", "connections", http->connections, "streams", http->streams);
}

json_t *state_to_json(const struct state *state)
{
    char now[UTC_TEXT_SIZE];
    char started[UTC_TEXT_SIZE];
    const char *site = state->settings->pipeline.site;
    bool has_source = state->receiver.state != SOURCE_STATE_NONE;
    return json_pack("{s:s, s:s*, s:s, s:s, s:f, s:b, s:o, s:o, s:o*, s:o, s:o, s:o*, s:o}",
        "version", RX406_VERSION,
        "site", *site ? site : NULL,
        "time", utc_format(utc_now(), now),
        "started", utc_format(state->started_us, started),
        "uptime_s", round(state->uptime_s),
        "healthy", conditions_are_healthy(state),
        "conditions", conditions_to_json(state),
        "source", source_json(state),
        "pipeline", has_source ? pipeline_json(&state->receiver.pipeline) : NULL,
        "log", log_json(&state->log),
        "outputs", outputs_json(&state->outputs),
        "mqtt", state->outputs.mqtt.enabled ? mqtt_json(&state->outputs.mqtt) : NULL,
        "http", http_json(&state->http));
    /* clang-format on */
}
