/* Finding records. */
#include "rxd/base/text.h"
#include "rxd/log/listing.h"
#include "rxd/log/rows.h"
#include "rxd/log/transaction.h"
#include "rxd/record/names.h"
#include "rxd/record/record_json.h"

/* A second-generation beacon's 15 Hex ID is the start of its 23 (C/S T.018). */
#define IS_THE_BEACON "hex_id BETWEEN upper(?1) AND upper(?1) || iif(length(?1) = 15, 'G', '')"

const char *const log_waveform_names[] = {
    [WAVEFORM_GEN1] = "gen1",
    [WAVEFORM_GEN2] = "gen2",
    [WAVEFORM_HOMER] = "homer",
    NULL,
};

struct log_row row_read(sqlite3_stmt *statement)
{
    struct log_row row = {
        .id = sqlite3_column_int64(statement, 0),
        .time_us = sqlite3_column_int64(statement, 1),
        .hex_id = sql_column_text(statement, 2),
        .json = sql_column_text(statement, 3),
    };
    row.json_size = (size_t)sqlite3_column_bytes(statement, 3);
    return row;
}

struct visit {
    log_row_visitor *visit;
    void *context;
};

static bool visit_row(void *context, sqlite3_stmt *statement)
{
    const struct visit *visit = context;
    struct log_row row = row_read(statement);
    return visit->visit(visit->context, &row);
}

static void require(struct listing *listing, const char *condition)
{
    text_append(listing->conditions, sizeof listing->conditions, " AND %s", condition);
}

/* Every column of the index is pinned to a few values, so that SQLite can seek to each run. */
static void apply_filter(struct listing *listing, const struct log_filter *filter)
{
    if (filter->site) {
        listing->index = "records_by_site";
        require(listing, "site = ?2");
    }
    if (filter->beacon) {
        listing->index = "records_by_beacon";
        require(listing, "hex_id IN (SELECT hex_id FROM beacons WHERE " IS_THE_BEACON ")");
        require(listing, "hex_id IS NOT NULL");
        if (!filter->site)
            require(listing, "site IN (SELECT site FROM beacon_sites WHERE " IS_THE_BEACON ")");
    }
    listing_choose(listing, "waveform", log_waveform_names, filter->waveforms);
    listing_choose(listing, "status", status_names, filter->statuses);
    listing_choose(listing, "verdict", verdict_names, filter->verdicts);
    if (filter->own_only)
        require(listing, "origin_id IS NULL");
}

bool log_list_records(struct log *log, const struct log_filter *filter, struct log_page *page,
                      log_row_visitor *visit, void *context, struct error *error)
{
    struct listing listing = {
        .table = "records",
        .index = "records_by_kind",
        .time = "time_us",
        .id = "id",
        .from_us = filter->from_us,
        .to_us = filter->to_us,
        .texts = {filter->beacon, filter->site},
        .select = "SELECT " ROW_COLUMNS " FROM records WHERE id = ?1",
        .visit = visit_row,
        .context = &(struct visit){visit, context},
    };
    apply_filter(&listing, filter);
    return listing_run(log, &listing, page, error);
}

bool log_row_record(const struct log_row *row, struct record *record, struct error *error)
{
    json_error_t problem;
    json_t *json = json_loadb(row->json, row->json_size, 0, &problem);
    bool ok = json ? record_from_json(json, record, error) : fail(error, "%s", problem.text);
    json_decref(json);
    return ok || fail_at(error, "record %lld of the log is damaged", (long long)row->id);
}

bool log_get_record(struct log *log, int64_t id, char **json, struct error *error)
{
    return log_read_text(
        log, SQL("SELECT json FROM records WHERE id = ?1 AND waveform <> 'homer'", {sql_id(id)}),
        json, error);
}
