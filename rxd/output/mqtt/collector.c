/* Collecting a fleet's records, with none missing and none twice. */
#include "rxd/output/mqtt/collector.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "rxd/base/diagnostics.h"
#include "rxd/base/text.h"
#include "rxd/base/utc.h"
#include "rxd/log/places.h"
#include "rxd/log/records.h"
#include "rxd/output/mqtt/topics.h"

#define FIRST_PATIENCE_S 5.0
#define MAX_PATIENCE_S   300.0

enum {
    MAX_PEERS = 1000,
    LOG_NAME_SIZE = 33,
};

/* One log of one site. Ids are that log's. */
struct peer {
    struct peer *next;
    char site[TOPIC_SITE_SIZE];
    char log_name[LOG_NAME_SIZE];
    int64_t complete_id;                /* we have every record up to here */
    int64_t latest_id;                  /* the site has published up to here */
    int64_t awaited[BATCH_MAX_RECORDS]; /* the ids that follow complete_id, last first */
    int awaited_count;
    double ask_at_s;
    double patience_s;
};

static const char *place_name(const struct peer *peer, char name[TOPIC_SIZE])
{
    (void)snprintf(name, TOPIC_SIZE, "collected %s %s", peer->site, peer->log_name);
    return name;
}

/* Leaves `found` NULL if there is no room for another. Its records are kept all the same. */
static bool find_peer(struct collector *collector, const char *site, const char *name,
                      struct peer **found, struct error *error)
{
    struct peer *peer = collector->peers;
    while (peer && (strcmp(peer->site, site) != 0 || strcmp(peer->log_name, name) != 0))
        peer = peer->next;
    *found = peer;
    if (peer || collector->peer_count == MAX_PEERS)
        return true;

    peer = malloc(sizeof *peer);
    if (!peer)
        return fail(error, "out of memory");
    *peer = (struct peer){.next = collector->peers, .patience_s = FIRST_PATIENCE_S};
    text_copy(peer->site, sizeof peer->site, site);
    text_copy(peer->log_name, sizeof peer->log_name, name);
    collector->peers = peer;
    collector->peer_count++;
    *found = peer;

    char place[TOPIC_SIZE];
    bool ok = log_get_place(collector->log, place_name(peer, place), &peer->complete_id, error);
    if (peer->complete_id == LOG_NO_PLACE)
        peer->complete_id = 0;
    return ok;
}

static void await_batch(struct peer *peer, int64_t after_id, const json_t *ids, bool resent)
{
    size_t count = json_array_size(ids);
    int64_t last_id = count ? json_integer_value(json_array_get(ids, count - 1)) : after_id;
    if (!resent) {
        peer->latest_id = last_id;
        if (last_id < peer->complete_id) /* the site has gone back to a backup */
            peer->complete_id = after_id;
        if (count == 0) { /* it has just connected */
            peer->awaited_count = 0;
            peer->ask_at_s = 0;
        }
    }
    if (after_id > peer->complete_id || last_id <= peer->complete_id)
        return;
    peer->awaited_count = 0;
    while (count-- > 0) {
        int64_t id = json_integer_value(json_array_get(ids, count));
        if (id > peer->complete_id)
            peer->awaited[peer->awaited_count++] = id;
    }
    peer->ask_at_s = monotonic_s() + peer->patience_s;
}

static bool receive_batch(struct collector *collector, const struct link_message *message,
                          const json_t *batch, struct error *error)
{
    const char *name = json_string_value(json_object_get(batch, "log"));
    int64_t after_id = json_integer_value(json_object_get(batch, "after"));
    const json_t *ids = json_object_get(batch, "ids");
    if (!name || strlen(name) >= LOG_NAME_SIZE || strcmp(name, log_name(collector->log)) == 0 ||
        after_id < 0 || json_array_size(ids) > BATCH_MAX_RECORDS)
        return true;
    struct peer *peer = NULL;
    if (!find_peer(collector, message->site, name, &peer, error))
        return false;
    if (peer)
        await_batch(peer, after_id, ids, strcmp(message->leaf, TOPIC_RESENT_BATCH) == 0);
    return true;
}

static bool tick_off(struct collector *collector, const char *site, int64_t id, struct error *error)
{
    for (struct peer *peer = collector->peers; peer; peer = peer->next) {
        if (!peer->awaited_count || peer->awaited[peer->awaited_count - 1] != id ||
            strcmp(peer->site, site) != 0)
            continue;
        peer->complete_id = id;
        peer->awaited_count--;
        peer->patience_s = FIRST_PATIENCE_S;
        peer->ask_at_s = peer->awaited_count ? monotonic_s() + FIRST_PATIENCE_S : 0;
        char place[TOPIC_SIZE];
        if (!peer->awaited_count &&
            !log_set_place(collector->log, place_name(peer, place), id, error))
            return false;
    }
    return true;
}

static bool receive_record(struct collector *collector, const struct link_message *message,
                           const json_t *record, struct error *error)
{
    char sender[TOPIC_SITE_SIZE];
    topic_unescape(message->site, sender);
    enum log_collection result =
        log_collect_record(collector->log, message->payload, message->size, sender, error);
    if (result == LOG_NOT_WRITTEN)
        return false;
    *collector->collected += result == LOG_COLLECTED;
    if (result == LOG_NOT_A_RECORD) {
        if (!collector->told_of_rejection)
            say_warning("a message from site %s is no record (%s); the status counts any more",
                        message->site, error->text);
        collector->told_of_rejection = true;
        ++*collector->rejected;
    }
    /* Asking again would not mend one that was rejected. */
    return tick_off(collector, message->site, json_integer_value(json_object_get(record, "id")),
                    error);
}

static const struct subscription {
    const char *leaf;
    bool (*receive)(struct collector *collector, const struct link_message *message,
                    const json_t *json, struct error *error);
} subscriptions[] = {
    {TOPIC_RECORDS, receive_record},
    {TOPIC_RESENT_RECORDS, receive_record},
    {TOPIC_RESENT_BATCH, receive_batch},
    {TOPIC_BATCH, receive_batch}, /* last: what it retains makes us ask at once */
    {0},
};

void collector_begin(struct collector *collector)
{
    for (const struct subscription *each = subscriptions; each->leaf; each++)
        link_subscribe(collector->link, "+", each->leaf);
}

void collector_end(struct collector *collector)
{
    while (collector->peers) {
        struct peer *peer = collector->peers;
        collector->peers = peer->next;
        free(peer);
    }
}

bool collector_receive(struct collector *collector, const struct link_message *message,
                       struct error *error)
{
    const struct subscription *subscription = subscriptions;
    while (subscription->leaf && strcmp(subscription->leaf, message->leaf) != 0)
        subscription++;
    if (!subscription->leaf)
        return true;
    json_t *json = message->size <= LOG_MAX_COLLECTED_BYTES
                       ? json_loadb(message->payload, message->size, 0, NULL)
                       : NULL;
    bool ok = subscription->receive(collector, message, json, error);
    json_decref(json);
    return ok;
}

void collector_turn(struct collector *collector)
{
    double now_s = monotonic_s();
    for (struct peer *peer = collector->peers; peer; peer = peer->next) {
        if (peer->complete_id >= peer->latest_id || now_s < peer->ask_at_s)
            continue;
        link_publish_json(
            collector->link, peer->site, TOPIC_RESEND,
            json_pack("{s:s, s:I}", "log", peer->log_name, "after", (json_int_t)peer->complete_id));
        peer->ask_at_s = now_s + peer->patience_s;
        peer->patience_s = fmin(2 * peer->patience_s, MAX_PATIENCE_S);
    }
}
