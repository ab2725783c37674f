/* Adding and listing incidents. */
#include "rxd/log/incidents.h"

#include "rxd/base/text.h"
#include "rxd/base/utc.h"
#include "rxd/log/listing.h"
#include "rxd/log/transaction.h"
#include "rxd/record/names.h"

struct visit {
    log_incident_visitor *visit;
    void *context;
};

static bool visit_incident(void *context, sqlite3_stmt *row)
{
    const struct visit *visit = context;
    struct incident incident = {
        .id = sqlite3_column_int64(row, 0),
        .time_us = sql_column_time(row, 1),
        .kind = name_find(incident_names, sql_column_text(row, 2)),
        .offset_s = sql_column_real(row, 3),
        .duration_s = sql_column_real(row, 4),
        .offset_hz = sql_column_real(row, 5),
        .frequency_hz = sql_column_real(row, 6),
        .burst_id = sqlite3_column_int64(row, 7),
    };
    text_copy(incident.text, sizeof incident.text, sql_column_text(row, 8));
    return visit->visit(visit->context, &incident);
}

bool log_list_incidents(struct log *log, const struct log_incident_filter *filter,
                        struct log_page *page, log_incident_visitor *visit, void *context,
                        struct error *error)
{
    struct listing listing = {
        .table = "incidents",
        .index = "incidents_by_kind",
        .time = "time_us",
        .id = "id",
        .from_us = filter->from_us,
        .to_us = filter->to_us,
        .select = "SELECT id, iif(time_known, time_us, NULL), kind, offset_s, duration_s,"
                  " offset_hz, frequency_hz, burst_id, text FROM incidents WHERE id = ?1",
        .visit = visit_incident,
        .context = &(struct visit){visit, context},
    };
    listing_choose(&listing, "kind", incident_names, filter->kinds);
    return listing_run(log, &listing, page, error);
}

bool log_add_incident(struct log *log, struct incident *incident, struct error *error)
{
    int64_t id = sql_run(
        log_begin_write(log),
        SQL("INSERT INTO incidents VALUES (NULL, coalesce(?1, ?2), ?1 IS NOT NULL, ?3, ?4, ?5, ?6,"
            " ?7, ?8, ?9) ON CONFLICT DO NOTHING RETURNING id",
            {sql_integer(incident->time_us), sql_integer(utc_now()),
             sql_text(incident_names[incident->kind]), sql_real(incident->offset_s),
             sql_real(incident->duration_s), sql_real(incident->offset_hz),
             sql_real(incident->frequency_hz), sql_id(incident->burst_id),
             sql_text(incident->text)}));
    if (!log_end_write(log, error))
        return false;
    incident->id = id;
    if (id)
        log_announce(log);
    return true;
}
