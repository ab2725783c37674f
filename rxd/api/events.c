/* The event stream. Each client is only a place in the log, so a slow one misses nothing. */
#include <stdlib.h>
#include <string.h>

#include "rxd/api/asking.h"
#include "rxd/api/context.h"
#include "rxd/api/event_id.h"
#include "rxd/api/routes.h"
#include "rxd/base/utc.h"
#include "rxd/log/incidents.h"
#include "rxd/log/records.h"
#include "rxd/record/record_json.h"
#include "web/reply.h"
#include "web/stream.h"

enum {
    BATCH_EVENTS = 50
};

struct follower {
    struct log *log;
    struct log_ends place;
    struct log_ends ends; /* of the log, before this batch's bursts were read */
    bool begun;
    FILE *out;
    struct error error;
};

static bool write_burst(void *context, const struct log_row *row)
{
    struct follower *follower = context;
    char id[EVENT_ID_SIZE];
    follower->place.record_id = row->id;
    web_write_event(follower->out, "burst", event_id_format(follower->place, id), row->json,
                    row->json_size);
    return true;
}

static bool write_incident(void *context, const struct incident *incident)
{
    struct follower *follower = context;
    /* It may name a burst that has not been sent yet. Its own commit will wake us again. */
    if (incident->id > follower->ends.incident_id)
        return false;
    json_t *json = incident_to_json(incident);
    char *text = json ? json_dumps(json, RECORD_JSON_FLAGS) : NULL;
    json_decref(json);
    if (!text)
        return fail(&follower->error, "out of memory");
    char id[EVENT_ID_SIZE];
    follower->place.incident_id = incident->id;
    web_write_event(follower->out, "incident", event_id_format(follower->place, id), text,
                    strlen(text));
    free(text);
    return true;
}

static struct log_page page_after(int64_t id)
{
    return (struct log_page){.order = LOG_AS_LOGGED, .after.id = id, .limit = BATCH_EVENTS};
}

static enum web_progress write_events(void *state, FILE *out)
{
    struct follower *follower = state;
    struct error *error = &follower->error;
    follower->out = out;
    if (!follower->begun) {
        char id[EVENT_ID_SIZE];
        web_write_position(out, event_id_format(follower->place, id));
        follower->begun = true;
    }

    struct log_page page = page_after(follower->place.record_id);
    if (!log_get_ends(follower->log, &follower->ends, error) ||
        !log_list_records(follower->log, &LOG_ALL_BURSTS, &page, write_burst, follower, error))
        return WEB_BROKEN;
    if (page.more)
        return WEB_MORE;

    page = page_after(follower->place.incident_id);
    if (!log_list_incidents(follower->log, &LOG_ALL_INCIDENTS, &page, write_incident, follower,
                            error) ||
        *error->text)
        return WEB_BROKEN;
    return page.more ? WEB_MORE : WEB_DONE;
}

static bool ask_place(struct web_request *request, struct log *log, struct log_ends *place)
{
    struct log_ends ends;
    struct error error;
    if (!log_get_ends(log, &ends, &error))
        return refuse_as_failed(request, &error);
    const char *id = web_header(request, "Last-Event-ID");
    if (!id || !*id)
        id = query_value(&request->query, "after");
    *place = ends;
    if (id && !event_id_parse(id, place))
        return web_refuse(request, MHD_HTTP_BAD_REQUEST, "bad_parameter",
                          "'%.48s' is no event's id; give the last one received, or 0 for all", id);
    /* A place beyond the end comes from another log, and must not hide what is yet to come. */
    if (place->record_id > ends.record_id)
        place->record_id = ends.record_id;
    if (place->incident_id > ends.incident_id)
        place->incident_id = ends.incident_id;
    return true;
}

void api_follow_events(struct web_request *request, void *context)
{
    const struct api *api = context;
    struct log_ends place = {0};
    if (!ask_place(request, api->parts.log, &place))
        return;
    struct follower *follower = malloc(sizeof *follower);
    if (!follower) {
        web_refuse_for_memory(request);
        return;
    }
    *follower = (struct follower){.log = api->parts.log, .place = place};
    web_reply_events(request,
                     (struct web_producer){write_events, free, follower, follower->error.text});
}
