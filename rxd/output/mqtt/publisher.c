/* Publishing from the log, a batch at a time. */
#include "rxd/output/mqtt/publisher.h"

#include <string.h>

#include "rxd/log/incidents.h"
#include "rxd/log/places.h"
#include "rxd/log/records.h"
#include "rxd/output/mqtt/topics.h"
#include "rxd/record/record_json.h"

#define RECORDS_PLACE   "mqtt records"
#define INCIDENTS_PLACE "mqtt incidents"

struct batch {
    int64_t after_id; /* the record before these, or 0 */
    int64_t last_id;
    json_t *ids;
    json_t *texts;
    bool whole; /* false if memory ran out */
};

static bool add_to_batch(void *context, const struct log_row *row)
{
    struct batch *batch = context;
    batch->last_id = row->id;
    batch->whole =
        json_array_append_new(batch->ids, json_integer(row->id)) == 0 &&
        json_array_append_new(batch->texts, json_stringn_nocheck(row->json, row->json_size)) == 0;
    return batch->whole;
}

static struct batch make_batch(int64_t after_id)
{
    return (struct batch){after_id, after_id, json_array(), json_array(), true};
}

static void free_batch(struct batch *batch)
{
    json_decref(batch->ids);
    json_decref(batch->texts);
}

static bool fill_batch(struct log *log, struct batch *batch, struct log_page *page,
                       struct error *error)
{
    struct log_filter own = {.from_us = TIME_UNKNOWN, .to_us = TIME_UNKNOWN, .own_only = true};
    return log_list_records(log, &own, page, add_to_batch, batch, error) &&
           (batch->whole || fail(error, "out of memory"));
}

static struct log_page page_after(int64_t id)
{
    return (struct log_page){.order = LOG_AS_LOGGED, .after.id = id, .limit = BATCH_MAX_RECORDS};
}

/* The ids go first, so that a collector can tell whether it has missed any. */
static void send_batch(struct publisher *publisher, const struct batch *batch, bool resent)
{
    link_publish_json(publisher->link, NULL, resent ? TOPIC_RESENT_BATCH : TOPIC_BATCH,
                      json_pack("{s:s, s:I, s:O}", "log", log_name(publisher->log), "after",
                                (json_int_t)batch->after_id, "ids", batch->ids));
    for (size_t i = 0; i < json_array_size(batch->texts); i++)
        link_publish(publisher->link, NULL, resent ? TOPIC_RESENT_RECORDS : TOPIC_RECORDS,
                     json_string_value(json_array_get(batch->texts, i)));
}

static bool send_records(struct publisher *publisher, struct error *error)
{
    struct batch batch = make_batch(publisher->sent.record_id);
    struct log_page page = page_after(publisher->examined_id);
    bool ok = fill_batch(publisher->log, &batch, &page, error);
    if (ok && batch.last_id != batch.after_id)
        send_batch(publisher, &batch, false);
    publisher->unconfirmed += (int)json_array_size(batch.ids);
    publisher->sent.record_id = batch.last_id;
    publisher->examined_id = page.after.id;
    publisher->behind |= page.more;
    free_batch(&batch);
    return ok;
}

static bool resend_records(struct publisher *publisher, struct error *error)
{
    publisher->resend_wanted = false;
    struct batch batch = make_batch(publisher->resend_after);
    struct log_page page = page_after(publisher->resend_after);
    bool ok = fill_batch(publisher->log, &batch, &page, error);
    if (ok)
        send_batch(publisher, &batch, true);
    free_batch(&batch);
    return ok;
}

static bool send_incident(void *context, const struct incident *incident)
{
    struct publisher *publisher = context;
    link_publish_json(publisher->link, NULL, TOPIC_INCIDENTS, incident_to_json(incident));
    publisher->unconfirmed++;
    return true;
}

static bool send_incidents(struct publisher *publisher, struct error *error)
{
    struct log_page page = page_after(publisher->sent.incident_id);
    bool ok = log_list_incidents(publisher->log, &LOG_ALL_INCIDENTS, &page, send_incident,
                                 publisher, error);
    publisher->sent.incident_id = page.after.id;
    publisher->behind |= page.more;
    return ok;
}

/* A place that cannot be saved only means that some records will be sent twice. */
static void confirm(struct publisher *publisher)
{
    struct error ignored;
    (void)log_set_place(publisher->log, RECORDS_PLACE, publisher->sent.record_id, &ignored);
    (void)log_set_place(publisher->log, INCIDENTS_PLACE, publisher->sent.incident_id, &ignored);
    *publisher->published += (uint64_t)publisher->unconfirmed;
    publisher->unconfirmed = 0;
}

static bool read_place(struct log *log, const char *name, int64_t *id, struct error *error)
{
    bool ok = log_get_place(log, name, id, error);
    if (*id == LOG_NO_PLACE)
        *id = 0;
    return ok;
}

bool publisher_begin(struct publisher *publisher, struct error *error)
{
    if (!read_place(publisher->log, RECORDS_PLACE, &publisher->sent.record_id, error) ||
        !read_place(publisher->log, INCIDENTS_PLACE, &publisher->sent.incident_id, error))
        return false;
    publisher->examined_id = publisher->sent.record_id;
    publisher->behind = true;
    link_subscribe(publisher->link, NULL, TOPIC_RESEND);

    /* An empty batch says how far we have got, which a broker that restarted has forgotten. */
    struct batch empty = make_batch(publisher->sent.record_id);
    send_batch(publisher, &empty, false);
    free_batch(&empty);
    return true;
}

bool publisher_turn(struct publisher *publisher, bool log_has_grown, struct error *error)
{
    publisher->behind |= log_has_grown;
    if (!link_is_settled(publisher->link))
        return true;
    if (publisher->unconfirmed)
        confirm(publisher);
    if (publisher->resend_wanted && !resend_records(publisher, error))
        return false;
    if (!publisher->behind)
        return true;
    publisher->behind = false;
    return send_records(publisher, error) && send_incidents(publisher, error);
}

void publisher_receive(struct publisher *publisher, const struct link_message *message)
{
    json_t *request = json_loadb(message->payload, message->size, 0, NULL);
    const char *log = NULL;
    json_int_t after = 0;
    if (json_unpack(request, "{s:s, s:I}", "log", &log, "after", &after) == 0 && after >= 0 &&
        strcmp(log, log_name(publisher->log)) == 0) {
        publisher->resend_wanted = true;
        publisher->resend_after = after;
    }
    json_decref(request);
}
