/* Adding records, our own and other sites', and dropping those that are past their time. */
#include <stdlib.h>
#include <string.h>

#include "decoder/message.h"
#include "rxd/base/utc.h"
#include "rxd/log/packing.h"
#include "rxd/log/rows.h"
#include "rxd/log/transaction.h"
#include "rxd/record/names.h"
#include "rxd/record/record_json.h"

#define US_PER_DAY (86400.0 * US_PER_SECOND)

enum {
    /* Enough to outrun what is added, and so few that a clock set years ahead costs little. */
    EXPIRED_PER_RECORD = 10
};

/* Inserts `json`, which is `record` in full, under the next id. Returns that id. */
static int64_t insert(struct connection *writer, const struct record *record, json_t *json,
                      int64_t origin_id)
{
    int64_t id = 1 + sql_run(writer, SQL("SELECT seq FROM sqlite_sequence WHERE name = 'records'"));
    char *text = NULL;
    if (json_object_set_new(json, "id", json_integer(id)) == 0)
        text = json_dumps(json, RECORD_JSON_FLAGS);
    if (!text)
        connection_fail(writer, "out of memory");

    struct message message;
    int64_t now_us = utc_now();
    sql_run(
        writer,
        SQL("INSERT INTO records VALUES (?1, coalesce(?2, ?3), ?3, ?4, ?5, ?6, ?7, ?8,"
            " ?9, ?10)",
            {sql_id(id), sql_integer(record->time_us), sql_integer(now_us), sql_text(record->site),
             sql_text(record_message(record, &message) ? message.hex_id : NULL),
             sql_text(log_waveform_names[record->waveform]), sql_text(status_names[record->status]),
             sql_text(verdict_names[record->verdict]), sql_id(origin_id), sql_text(text)}));
    free(text);
    return id;
}

/* It happens only as a record is added, so that an idle daemon writes nothing. */
static void drop_expired(struct connection *writer, const struct log_config *config)
{
    if (!(config->keep_days > 0))
        return;
    int64_t before_us = utc_now() - (int64_t)(config->keep_days * US_PER_DAY);
    sql_run(writer, SQL("DELETE FROM records WHERE logged_us < ?1"
                        " AND id IN (SELECT id FROM records ORDER BY id LIMIT ?2)",
                        {sql_integer(before_us), sql_integer(EXPIRED_PER_RECORD)}));
}

bool log_add_packed(struct log *log, struct record *record, const struct packed_evidence *packed,
                    struct error *error)
{
    /* Any id will do, to give the key its place at the front. */
    struct record numbered = *record;
    numbered.id = 1;
    json_t *json = record_to_json(&numbered);

    const struct log_config *config = &log->config;
    struct connection *writer = log_begin_write(log);
    drop_expired(writer, config);
    int64_t id = insert(writer, record, json, 0);
    evidence_store(writer, id, packed, (int64_t)(config->evidence_mb * 1e6));
    json_decref(json);
    if (!log_end_write(log, error))
        return false;
    record->id = id;
    log_announce(log);
    return true;
}

bool log_add_record(struct log *log, struct record *record, const struct evidence *evidence,
                    struct error *error)
{
    struct packed_evidence packed = evidence_pack(evidence);
    bool ok = log_add_packed(log, record, &packed, error);
    evidence_release(&packed);
    return ok;
}

/* Whether a stored record is `json`, but for what collecting adds. */
static bool is_same(const char *stored_text, json_t *json)
{
    json_t *stored = json_loads(stored_text, 0, NULL);
    for (const char *const *key = (const char *const[]){"id", "origin_id", "site", NULL}; *key;
         key++)
        json_object_set(stored, *key, json_object_get(json, *key));
    char *a = json_dumps(stored, RECORD_JSON_FLAGS | JSON_SORT_KEYS);
    char *b = json_dumps(json, RECORD_JSON_FLAGS | JSON_SORT_KEYS);
    bool same = a && b && strcmp(a, b) == 0;
    free(a);
    free(b);
    json_decref(stored);
    return same;
}

/* Site and id are not enough: a site that has lost its log counts from 1 again. The second half of
 * the query finds our own records, which the broker sends back to us. */
static bool is_held(struct connection *writer, const struct record *record, json_t *json)
{
    sqlite3_stmt *held = sql_prepare(
        writer, SQL("SELECT json FROM records WHERE site = ?1 AND origin_id = ?2 UNION ALL"
                    " SELECT json FROM records WHERE site IN (?1, '') AND id = ?2"
                    " AND origin_id IS NULL",
                    {sql_text(record->site), sql_id(record->id)}));
    bool found = false;
    while (!found && sql_step(writer, held))
        found = is_same(sql_column_text(held, 0), json);
    sqlite3_finalize(held);
    return found;
}

static json_t *read_collected(const char *text, size_t size, const char *sender,
                              struct record *record, struct error *error)
{
    if (size > LOG_MAX_COLLECTED_BYTES) {
        fail(error, "it is longer than %d bytes", LOG_MAX_COLLECTED_BYTES);
        return NULL;
    }
    json_error_t problem;
    json_t *json = json_loadb(text ? text : "", size, JSON_REJECT_DUPLICATES, &problem);
    if (!json) {
        fail(error, "it is not JSON");
        return NULL;
    }
    if (!json_object_get(json, "site"))
        json_object_set_new(json, "site", json_string(sender));
    if (record_from_json(json, record, error) &&
        ((record->id > 0 && *record->site) || fail(error, "it has no site or no id")))
        return json;
    json_decref(json);
    return NULL;
}

enum log_collection log_collect_record(struct log *log, const char *text, size_t size,
                                       const char *sender, struct error *error)
{
    struct record record;
    json_t *json = read_collected(text, size, sender, &record, error);
    if (!json)
        return LOG_NOT_A_RECORD;

    struct connection *writer = log_begin_write(log);
    if (json_object_set_new(json, "origin_id", json_integer(record.id)) != 0)
        connection_fail(writer, "out of memory");
    bool held = is_held(writer, &record, json);
    if (!held) {
        drop_expired(writer, &log->config);
        insert(writer, &record, json, record.id);
    }
    json_decref(json);
    if (!log_end_write(log, error))
        return LOG_NOT_WRITTEN;
    if (held)
        return LOG_ALREADY_HELD;
    log_announce(log);
    return LOG_COLLECTED;
}
