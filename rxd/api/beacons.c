/* Who was heard. */
#include <inttypes.h>

#include "rxd/api/context.h"
#include "rxd/api/listing.h"
#include "rxd/api/routes.h"
#include "rxd/base/utc.h"
#include "rxd/log/beacons.h"
#include "web/reply.h"

/* Parsing each last burst only to write it again would be slow, and nothing here needs escaping. */
static bool write_beacon(void *context, const struct log_beacon *beacon)
{
    struct listing *listing = context;
    char first[UTC_TEXT_SIZE];
    char last[UTC_TEXT_SIZE];
    listing_start_row(listing);
    (void)fprintf(listing->out,
                  "{\"hex_id\":\"%s\",\"bursts\":%" PRId64 ",\"failed_bursts\":%" PRId64
                  ",\"first_heard\":\"%s\",\"last_heard\":\"%s\",\"last_burst\":%.*s}",
                  beacon->hex_id, beacon->bursts, beacon->failed_bursts,
                  utc_format(beacon->first_us, first), utc_format(beacon->last.time_us, last),
                  (int)beacon->last.json_size, beacon->last.json);
    return true;
}

static bool list(struct listing *listing)
{
    return log_list_beacons(listing->log, &listing->page, write_beacon, listing, &listing->error);
}

void api_list_beacons(struct web_request *request, void *context)
{
    static const struct listing_form form = {WEB_JSON, .opening = "{\"beacons\":", .list = list};
    const struct api *api = context;
    listing_reply(request, &(struct listing){.form = &form, .log = api->parts.log});
}
