/* Starting and stopping the outputs together. */
#include "rxd/output/output.h"

#include <stdlib.h>

#include "rxd/output/alerts.h"
#include "rxd/output/backlog.h"
#include "rxd/output/hook.h"
#include "rxd/output/mqtt/mqtt.h"

struct outputs {
    struct output_config config;
    struct hook hooks[HOOK_EVENT_COUNT];
    struct alerts alerts;
    struct backlog_watch backlog;
    struct mqtt mqtt;
};

struct outputs *outputs_create(const struct output_config *config, const char *site,
                               struct log *log, struct error *error)
{
    struct outputs *outputs = calloc(1, sizeof *outputs);
    if (!outputs) {
        fail(error, "out of memory");
        return NULL;
    }
    outputs->config = *config;
    const struct output_config *own = &outputs->config;
    outputs->backlog.config = &own->alerts;
    outputs->backlog.hook = &outputs->hooks[HOOK_ALERT];
    /* Each takes its place in the log before those that can add to what it follows. */
    if (hook_start(&outputs->hooks[HOOK_ALERT], HOOK_ALERT, own, log, error) &&
        hook_start(&outputs->hooks[HOOK_FAILURE], HOOK_FAILURE, own, log, error) &&
        alerts_start(&outputs->alerts, &own->alerts, log, error) &&
        mqtt_start(&outputs->mqtt, &own->mqtt, site, log, error))
        return outputs;
    outputs_destroy(outputs);
    return NULL;
}

void outputs_destroy(struct outputs *outputs)
{
    if (!outputs)
        return;
    worker_stop(&outputs->mqtt.worker);
    worker_stop(&outputs->alerts.worker);
    for (int i = 0; i < HOOK_EVENT_COUNT; i++)
        hook_stop(&outputs->hooks[i]);
    free(outputs);
}

void outputs_hear_unlogged(void *context, const struct record *record)
{
    struct outputs *outputs = context;
    backlog_hear(&outputs->backlog, record);
}

void outputs_get_status(struct outputs *outputs, struct output_status *status)
{
    *status = (struct output_status){.alerts = outputs->alerts.raised + outputs->backlog.raised};
    for (int i = 0; i < HOOK_EVENT_COUNT; i++) {
        status->hooks_run += outputs->hooks[i].run;
        status->hooks_failed += outputs->hooks[i].failed;
    }
    mqtt_get_status(&outputs->mqtt, &status->mqtt);
}
