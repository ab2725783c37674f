/* The daemon's status and health. */
#include "rxd/api/conditions.h"
#include "rxd/api/context.h"
#include "rxd/api/event_id.h"
#include "rxd/api/routes.h"
#include "rxd/base/utc.h"
#include "rxd/log/incidents.h"
#include "rxd/record/record_json.h"
#include "web/reply.h"

static bool add_alert(void *status, const struct incident *incident)
{
    return json_object_set_new(status, "latest_alert", incident_to_json(incident)) == 0;
}

/* A log that cannot be read must not hide the rest of the status, so failure only leaves out. */
static void add_from_log(json_t *status, struct log *log)
{
    struct error error;
    struct log_ends ends;
    char id[EVENT_ID_SIZE];
    if (log_get_ends(log, &ends, &error))
        (void)json_object_set_new(status, "last_event_id", json_string(event_id_format(ends, id)));

    struct log_incident_filter alerts = LOG_ALL_INCIDENTS;
    alerts.kinds = 1U << INCIDENT_ALERT;
    struct log_page latest = {.order = LOG_NEWEST_FIRST, .limit = 1};
    (void)log_list_incidents(log, &alerts, &latest, add_alert, status, &error);
}

void api_get_status(struct web_request *request, void *context)
{
    struct api *api = context;
    struct state state;
    state_take(api, &state);
    json_t *status = state_to_json(&state);
    add_from_log(status, api->parts.log);
    web_reply_json(request, MHD_HTTP_OK, status);
}

void api_get_health(struct web_request *request, void *context)
{
    struct state state;
    state_take(context, &state);
    bool healthy = conditions_are_healthy(&state);
    web_reply_json(request, healthy ? MHD_HTTP_OK : MHD_HTTP_SERVICE_UNAVAILABLE,
                   json_pack("{s:b, s:o}", "healthy", healthy, "faults", faults_to_json(&state)));
}
