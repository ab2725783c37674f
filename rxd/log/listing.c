/* Paging by key: a page costs the same wherever it lies, and new rows never shift it. */
#include "rxd/log/listing.h"

#include <stdio.h>

#include "rxd/base/text.h"
#include "rxd/base/utc.h"
#include "rxd/log/transaction.h"

enum {
    /* A long listing takes a new transaction this often, or the journal could never be reused. */
    BATCH_ROWS = 1000,
    QUERY_SIZE = LISTING_CONDITIONS_SIZE + 320,
};

void listing_choose(struct listing *listing, const char *column, const char *const names[],
                    unsigned set)
{
    const char *separator = "";
    text_append(listing->conditions, LISTING_CONDITIONS_SIZE, " AND %s IN (", column);
    for (int i = 0; names[i]; i++) {
        if (set && !(set & 1U << i))
            continue;
        text_append(listing->conditions, LISTING_CONDITIONS_SIZE, "%s'%s'", separator, names[i]);
        separator = ",";
    }
    text_append(listing->conditions, LISTING_CONDITIONS_SIZE, ")");
}

/* The query gives only places. It thus stays inside an index, and sorts no bulky rows. */
static void write_query(char text[QUERY_SIZE], const struct listing *listing,
                        const struct log_page *page)
{
    const char *time = listing->time;
    const char *id = listing->id;
    bool by_id = page->order == LOG_AS_LOGGED;
    bool falling = page->order == LOG_NEWEST_FIRST;
    const char *direction = falling ? "DESC" : "ASC";

    text_append(text, QUERY_SIZE, "SELECT %s, %s FROM %s %s%s WHERE %s BETWEEN ?3 AND ?4%s", time,
                id, listing->table, by_id ? "NOT INDEXED" : "INDEXED BY ",
                by_id ? "" : listing->index, time, listing->conditions);
    if (by_id) {
        text_append(text, QUERY_SIZE, " AND %s > ?6 ORDER BY %s LIMIT ?7", id, id);
        return;
    }
    if (page->after.id)
        text_append(text, QUERY_SIZE, " AND (%s != ?5 OR %s %c ?6)", time, id, falling ? '<' : '>');
    text_append(text, QUERY_SIZE, " ORDER BY %s %s, %s %s LIMIT ?7", time, direction, id,
                direction);
}

static sqlite3_stmt *find_places(struct connection *reader, const struct listing *listing,
                                 const struct log_page *page, int limit)
{
    /* Filter and cursor make one range, or SQLite might seek by the looser of the two. */
    int64_t from_us = listing->from_us == TIME_UNKNOWN ? -INT64_MAX : listing->from_us;
    int64_t to_us = listing->to_us == TIME_UNKNOWN ? INT64_MAX : listing->to_us;
    struct log_cursor after = page->after;
    if (after.id && page->order == LOG_NEWEST_FIRST && after.time_us < to_us)
        to_us = after.time_us;
    if (after.id && page->order == LOG_OLDEST_FIRST && after.time_us > from_us)
        from_us = after.time_us;

    char text[QUERY_SIZE] = "";
    write_query(text, listing, page);
    return sql_prepare(
        reader, SQL(text, {sql_text(listing->texts[0]), sql_text(listing->texts[1]),
                           sql_integer(from_us), sql_integer(to_us), sql_integer(after.time_us),
                           sql_integer(after.id), sql_integer(limit)}));
}

static void skip_to_end(struct connection *reader, const struct listing *listing,
                        struct log_page *page)
{
    char text[QUERY_SIZE];
    (void)snprintf(text, sizeof text, "SELECT max(%s) FROM %s", listing->id, listing->table);
    int64_t last_id = sql_run(reader, SQL(text));
    if (last_id > page->after.id)
        page->after.id = last_id;
}

/* Visits up to `count` rows. Returns false if the visitor has had enough. */
static bool visit_batch(struct connection *reader, const struct listing *listing,
                        struct log_page *page, int count)
{
    sqlite3_stmt *places = find_places(reader, listing, page, count + 1);
    sqlite3_stmt *row = sql_prepare(reader, SQL(listing->select));
    bool wanted = true;
    page->more = sql_step(reader, places);
    for (int i = 0; i < count && wanted && page->more; i++) {
        struct log_cursor place = {sqlite3_column_int64(places, 0),
                                   sqlite3_column_int64(places, 1)};
        connection_check(reader, sqlite3_bind_int64(row, 1, place.id));
        if (sql_step(reader, row)) {
            wanted = listing->visit(listing->context, row);
            page->after = place;
        } else {
            connection_fail_damaged(reader, "an index names a row that is missing");
        }
        sqlite3_reset(row);
        page->more = sql_step(reader, places);
    }
    sqlite3_finalize(row);
    sqlite3_finalize(places);
    if (page->order == LOG_AS_LOGGED && !page->more)
        skip_to_end(reader, listing, page);
    return wanted;
}

bool listing_run(struct log *log, const struct listing *listing, struct log_page *page,
                 struct error *error)
{
    int64_t left = page->limit > 0 ? page->limit : INT64_MAX;
    bool wanted = true;
    do {
        struct connection *reader = log_begin_read(log, error);
        if (!reader)
            return false;
        int count = left < BATCH_ROWS ? (int)left : BATCH_ROWS;
        wanted = visit_batch(reader, listing, page, count);
        left -= count;
        if (!log_end_read(log, reader, error))
            return false;
    } while (wanted && left > 0 && page->more);
    return true;
}
