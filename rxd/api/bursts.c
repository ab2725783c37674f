/* The lists of bursts and of homers, as a page or as an export. */
#include "rxd/api/asking.h"
#include "rxd/api/context.h"
#include "rxd/api/listing.h"
#include "rxd/api/routes.h"
#include "rxd/base/text.h"
#include "rxd/base/utc.h"
#include "rxd/record/json_put.h"
#include "rxd/record/names.h"
#include "rxd/record/record_csv.h"
#include "web/reply.h"

static bool write_json(void *context, const struct log_row *row)
{
    struct listing *listing = context;
    listing_start_row(listing);
    (void)fwrite(row->json, 1, row->json_size, listing->out);
    return true;
}

static bool write_json_line(void *context, const struct log_row *row)
{
    const struct listing *listing = context;
    (void)fprintf(listing->out, "%.*s\n", (int)row->json_size, row->json);
    return true;
}

static bool write_csv(void *context, const struct log_row *row)
{
    struct listing *listing = context;
    struct record record;
    if (!log_row_record(row, &record, &listing->error))
        return false;
    record_csv_row(listing->out, &record);
    return true;
}

static void copy_keys(json_t **to, const json_t *from, const char *const keys[])
{
    for (; *keys; keys++)
        if (json_object_get(from, *keys))
            put_json(to, *keys, json_incref(json_object_get(from, *keys)));
}

/* Mapping programs want flat properties. The feature's id leads to the whole record. */
static json_t *feature_of(const json_t *record, const json_t *message)
{
    static const char *const record_keys[] = {"id",  "site",     "time",    "simulated", "status",
                                              "hex", "cn0_dbhz", "verdict", NULL};
    static const char *const message_keys[] = {"hex_id",    "protocol", "country_code",
                                               "self_test", "test",     NULL};
    json_t *properties = json_object();
    copy_keys(&properties, record, record_keys);
    copy_keys(&properties, message, message_keys);
    return json_pack("{s:s, s:O, s:{s:s, s:[O, O]}, s:o}", "type", "Feature", "id",
                     json_object_get(record, "id"), "geometry", "type", "Point", "coordinates",
                     json_object_get(message, "longitude_deg"),
                     json_object_get(message, "latitude_deg"), "properties", properties);
}

static bool write_feature(void *context, const struct log_row *row)
{
    struct listing *listing = context;
    json_error_t cause;
    json_t *record = json_loadb(row->json, row->json_size, 0, &cause);
    if (!record)
        return fail(&listing->error, "cannot read a record of the log: %s", cause.text);
    const json_t *message = json_object_get(record, "message");
    bool written = !json_object_get(message, "latitude_deg") ||
                   listing_add_json(listing, feature_of(record, message));
    json_decref(record);
    return written;
}

static bool list_with(struct listing *listing, log_row_visitor *write)
{
    return log_list_records(listing->log, &listing->bursts, &listing->page, write, listing,
                            &listing->error);
}

static bool list_json(struct listing *listing)
{
    return list_with(listing, write_json);
}

static bool list_json_lines(struct listing *listing)
{
    return list_with(listing, write_json_line);
}

static bool list_csv(struct listing *listing)
{
    return list_with(listing, write_csv);
}

static bool list_features(struct listing *listing)
{
    return list_with(listing, write_feature);
}

static const char *const format_names[] = {"json", "jsonl", "csv", "geojson", NULL};

/* In the order of their names. */
static const struct listing_form forms[] = {
    {WEB_JSON, .opening = "{\"bursts\":", .list = list_json},
    {API_JSON_LINES, "jsonl", .list = list_json_lines},
    {API_CSV, "csv", .write_header = record_csv_header, .list = list_csv},
    {API_GEOJSON, "geojson",
     .opening = "{\"type\":\"FeatureCollection\",\"features\":", .list = list_features},
};

static const char *const homer_format_names[] = {"json", "jsonl", "csv", NULL};

static const struct listing_form homer_forms[] = {
    {WEB_JSON, .opening = "{\"homers\":", .list = list_json},
    {API_JSON_LINES, "jsonl", .list = list_json_lines},
    {API_CSV, "csv", .write_header = record_csv_homer_header, .list = list_csv},
};

/* The routes' table has refused any parameter that does not apply. */
static void list_records(struct web_request *request, const struct api *api, bool of_homers)
{
    struct listing listing = {.log = api->parts.log, .bursts = LOG_ALL_BURSTS};
    struct log_filter *filter = &listing.bursts;
    const char *site = "";
    int format = 0;
    if (!ask_hex_id(request, query_value(&request->query, "beacon"), listing.beacon) ||
        !ask_span(request, &filter->from_us, &filter->to_us) ||
        !ask_set(request, "verdict", verdict_names, &filter->verdicts) ||
        !ask_set(request, "status", status_names, &filter->statuses) ||
        !ask_text(request, "site", &site) ||
        !ask_choice(request, "format", of_homers ? homer_format_names : format_names, &format))
        return;
    text_copy(listing.site, sizeof listing.site, site);
    filter->waveforms = of_homers ? LOG_HOMERS : LOG_BURSTS;
    listing.form = of_homers ? &homer_forms[format] : &forms[format];
    listing_reply(request, &listing);
}

void api_list_bursts(struct web_request *request, void *context)
{
    list_records(request, context, false);
}

void api_list_homers(struct web_request *request, void *context)
{
    list_records(request, context, true);
}
