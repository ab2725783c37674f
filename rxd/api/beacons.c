/* Who was heard. */
#include "rxd/log/beacons.h"
#include "rxd/api/context.h"
#include "rxd/api/listing.h"
#include "rxd/api/routes.h"
#include "rxd/base/utc.h"
#include "web/reply.h"

static bool write_beacon(void *context, const struct log_beacon *beacon)
{
    char first[UTC_TEXT_SIZE];
    char last[UTC_TEXT_SIZE];
    return listing_add_json(
        context,
        json_pack("{s:s, s:I, s:I, s:s, s:s, s:o}", "hex_id", beacon->hex_id, "bursts",
                  (json_int_t)beacon->bursts, "failed_bursts", (json_int_t)beacon->failed_bursts,
                  "first_heard", utc_format(beacon->first_us, first), "last_heard",
                  utc_format(beacon->last.time_us, last), "last_burst",
                  json_loadb(beacon->last.json, beacon->last.json_size, 0, NULL)));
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
