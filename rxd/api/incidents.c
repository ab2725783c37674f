/* The list of gaps, outages, long carriers and alerts. */
#include "rxd/api/asking.h"
#include "rxd/api/context.h"
#include "rxd/api/listing.h"
#include "rxd/api/routes.h"
#include "rxd/base/utc.h"
#include "rxd/record/names.h"
#include "rxd/record/record_json.h"
#include "web/reply.h"

static bool write_incident(void *context, const struct incident *incident)
{
    return listing_add_json(context, incident_to_json(incident));
}

static bool list(struct listing *listing)
{
    return log_list_incidents(listing->log, &listing->incidents, &listing->page, write_incident,
                              listing, &listing->error);
}

void api_list_incidents(struct web_request *request, void *context)
{
    static const struct listing_form form = {WEB_JSON, .opening = "{\"incidents\":", .list = list};
    const struct api *api = context;
    struct listing listing = {.form = &form, .log = api->parts.log, .incidents = LOG_ALL_INCIDENTS};
    struct log_incident_filter *filter = &listing.incidents;
    if (ask_span(request, &filter->from_us, &filter->to_us) &&
        ask_set(request, "kind", incident_names, &filter->kinds))
        listing_reply(request, &listing);
}
