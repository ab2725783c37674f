/* Listing who was heard. Triggers in format.c keep the summary. */
#include "rxd/log/beacons.h"

#include "rxd/log/listing.h"
#include "rxd/log/rows.h"

struct visit {
    log_beacon_visitor *visit;
    void *context;
};

static bool visit_beacon(void *context, sqlite3_stmt *statement)
{
    const struct visit *visit = context;
    struct log_beacon beacon = {
        .last = row_read(statement),
        .bursts = sqlite3_column_int64(statement, ROW_COLUMN_COUNT),
        .failed_bursts = sqlite3_column_int64(statement, ROW_COLUMN_COUNT + 1),
        .first_us = sqlite3_column_int64(statement, ROW_COLUMN_COUNT + 2),
    };
    beacon.hex_id = beacon.last.hex_id;
    return visit->visit(visit->context, &beacon);
}

bool log_list_beacons(struct log *log, struct log_page *page, log_beacon_visitor *visit,
                      void *context, struct error *error)
{
    struct listing listing = {
        .table = "beacons",
        .index = "beacons_by_time",
        .time = "last_us",
        .id = "last_id",
        .from_us = TIME_UNKNOWN,
        .to_us = TIME_UNKNOWN,
        .select = "SELECT " ROW_COLUMNS ", bursts, failed_bursts, first_us"
                  " FROM records JOIN beacons USING (hex_id) WHERE id = ?1",
        .visit = visit_beacon,
        .context = &(struct visit){visit, context},
    };
    return listing_run(log, &listing, page, error);
}
