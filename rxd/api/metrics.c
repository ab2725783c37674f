/* Prometheus metrics: the figures of the status, under names of Prometheus's kind. */
#include <inttypes.h>
#include <string.h>

#include "rxd/api/conditions.h"
#include "rxd/api/routes.h"
#include "rxd/base/version.h"
#include "web/reply.h"

/* A name that ends in _total is a counter. A figure that the status lacks is left out. */
static const struct metric {
    const char *name;
    const char *section; /* of the status; NULL for its top */
    const char *key;
    const char *help;
} metrics[] = {
    {"healthy", NULL, "healthy", "1 while /healthz says 200."},
    {"uptime_seconds", NULL, "uptime_s", "Time since the daemon started."},
    {"samples_total", "pipeline", "samples", "Samples taken in."},
    {"samples_invalid_total", "pipeline", "invalid_samples", "Samples that were NaN or infinite."},
    {"samples_lost_total", "source", "samples_lost", "Samples lost in gaps."},
    {"gaps_total", "source", "gaps", "Gaps in reception."},
    {"outages_total", "source", "outages", "Times that the radio was away."},
    {"reopens_total", "source", "reopens", "Times that the radio came back."},
    {"noise_dbfs_per_hertz", "pipeline", "noise_dbfs_per_hz", "The noise density in the band."},
    {"candidates_total", "pipeline", "candidates", "Signals that the detector found."},
    {"candidates_shed_total", "pipeline", "candidates_shed", "Those passed over for want of time."},
    {"bursts_total", "pipeline", "bursts", "Bursts received."},
    {"log_records_total", "log", "records", "Records committed to the log."},
    {"log_incidents_total", "log", "incidents", "Incidents committed to the log."},
    {"log_queued", "log", "queued", "Records and incidents that wait for the disk."},
    {"log_dropped_total", "log", "dropped", "Records and incidents lost to a full queue."},
    {"log_evidence_dropped_total", "log", "evidence_dropped",
     "Records kept without their traces and samples."},
    {"log_failed_writes_total", "log", "failed_writes", "Writes to the log that failed."},
    {"alerts_total", "outputs", "alerts", "Live distress alerts raised."},
    {"hooks_total", "outputs", "hooks_run", "Hook programs run."},
    {"hooks_failed_total", "outputs", "hooks_failed", "Hook programs that failed or timed out."},
    {"mqtt_connected", "mqtt", "connected", "1 while the broker is connected."},
    {"mqtt_published_total", "mqtt", "published", "Messages that the broker has acknowledged."},
    {"mqtt_collected_total", "mqtt", "collected", "Records kept from other sites."},
    {"mqtt_rejected_total", "mqtt", "rejected", "Messages received that were no records."},
    {"http_connections", "http", "connections", "Open HTTP connections."},
    {"http_event_streams", "http", "streams", "Open event streams."},
};

static void write_heading(FILE *out, const char *name, const char *help)
{
    const char *ending = strrchr(name, '_');
    bool counts = ending && strcmp(ending, "_total") == 0;
    (void)fprintf(out, "# HELP rx406_%s %s\n# TYPE rx406_%s %s\n", name, help, name,
                  counts ? "counter" : "gauge");
}

static void write_metric(FILE *out, const struct metric *metric, const json_t *status)
{
    const json_t *section = metric->section ? json_object_get(status, metric->section) : status;
    const json_t *value = json_object_get(section, metric->key);
    if (!value)
        return;
    write_heading(out, metric->name, metric->help);
    (void)fprintf(out, "rx406_%s %.15g\n", metric->name,
                  json_is_true(value) ? 1 : json_number_value(value));
}

static void write_labelled_metrics(FILE *out, const struct state *state)
{
    write_heading(out, "build_info", "The daemon's version.");
    (void)fputs("rx406_build_info{version=\"" RX406_VERSION "\"} 1\n", out);

    write_heading(out, "condition", "1 while this condition of the status holds.");
    for (const struct state_condition *condition = state_conditions; condition->code; condition++)
        (void)fprintf(out, "rx406_condition{code=\"%s\"} %d\n", condition->code,
                      condition->holds(state));

    write_heading(out, "http_replies_total", "HTTP replies, by the class of their status.");
    for (int digit = MHD_HTTP_OK / 100; digit < WEB_STATUS_CLASSES; digit++)
        (void)fprintf(out, "rx406_http_replies_total{class=\"%dxx\"} %" PRIu64 "\n", digit,
                      state->http.replies[digit]);
}

static bool write_metrics(FILE *out, const void *state)
{
    json_t *status = state_to_json(state);
    if (!status)
        return false;
    for (size_t i = 0; i < sizeof metrics / sizeof *metrics; i++)
        write_metric(out, &metrics[i], status);
    write_labelled_metrics(out, state);
    json_decref(status);
    return true;
}

void api_get_metrics(struct web_request *request, void *context)
{
    struct state state;
    state_take(context, &state);
    web_reply_written(request, API_PROMETHEUS, write_metrics, &state);
}
