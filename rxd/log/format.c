/* The log's tables, and the steps that made them. docs/log.md describes them. */
#include "rxd/log/format.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define APPLICATION_ID        0x72783430 /* "rx40" */
#define WHOLE_CHECK_MAX_BYTES 512000000

/*
 * Every index of the records ends in waveform, status, verdict and time. The first three have few
 * values, so any filter is a few dozen runs that are each in order of time: a page costs the same
 * however rare its records are.
 */
static const char FORMAT_1[] =
    "CREATE TABLE log (name TEXT NOT NULL);"
    "INSERT INTO log VALUES (lower(hex(randomblob(8))));"

    "CREATE TABLE records (id INTEGER PRIMARY KEY AUTOINCREMENT, time_us INTEGER NOT NULL,"
    " logged_us INTEGER NOT NULL, site TEXT NOT NULL, hex_id TEXT, waveform TEXT NOT NULL,"
    " status TEXT NOT NULL, verdict TEXT NOT NULL, origin_id INTEGER, json TEXT NOT NULL);"
    "CREATE INDEX records_by_kind ON records (waveform, status, verdict, time_us);"
    "CREATE INDEX records_by_site ON records (site, waveform, status, verdict, time_us);"
    "CREATE INDEX records_by_beacon ON records (hex_id, site, waveform, status, verdict, time_us)"
    " WHERE hex_id IS NOT NULL;"
    "CREATE INDEX records_by_origin ON records (site, origin_id) WHERE origin_id IS NOT NULL;"

    "CREATE TABLE beacons (hex_id TEXT PRIMARY KEY, bursts INTEGER NOT NULL,"
    " failed_bursts INTEGER NOT NULL, first_us INTEGER NOT NULL, last_us INTEGER NOT NULL,"
    " last_id INTEGER NOT NULL) WITHOUT ROWID;"
    "CREATE INDEX beacons_by_time ON beacons (last_us, last_id);"
    "CREATE TABLE beacon_sites (hex_id TEXT, site TEXT, PRIMARY KEY (hex_id, site)) WITHOUT ROWID;"
    "CREATE TRIGGER record_added AFTER INSERT ON records WHEN new.hex_id IS NOT NULL BEGIN"
    " INSERT OR IGNORE INTO beacon_sites VALUES (new.hex_id, new.site);"
    " INSERT INTO beacons"
    " VALUES (new.hex_id, 1, new.verdict = 'fail', new.time_us, new.time_us, new.id)"
    " ON CONFLICT DO UPDATE SET bursts = bursts + 1,"
    " failed_bursts = failed_bursts + (new.verdict = 'fail'),"
    " first_us = min(first_us, new.time_us), last_us = max(last_us, new.time_us),"
    " last_id = iif(new.time_us >= last_us, new.id, last_id);"
    " END;"
    "CREATE TRIGGER record_removed AFTER DELETE ON records WHEN old.hex_id IS NOT NULL BEGIN"
    " DELETE FROM beacon_sites WHERE hex_id = old.hex_id AND site = old.site"
    " AND NOT EXISTS (SELECT 1 FROM records WHERE hex_id = old.hex_id AND site = old.site);"
    " DELETE FROM beacons WHERE hex_id = old.hex_id AND bursts = 1;"
    " UPDATE beacons SET bursts = bursts - 1,"
    " failed_bursts = failed_bursts - (old.verdict = 'fail') WHERE hex_id = old.hex_id;"
    " UPDATE beacons SET (last_us, last_id) = (SELECT time_us, id FROM records"
    " WHERE hex_id = old.hex_id ORDER BY time_us DESC, id DESC LIMIT 1)"
    " WHERE hex_id = old.hex_id AND last_id = old.id;"
    " END;"

    "CREATE TABLE traces (record_id INTEGER PRIMARY KEY REFERENCES records ON DELETE CASCADE,"
    " start_byte INTEGER NOT NULL, end_byte INTEGER NOT NULL, json TEXT NOT NULL);"
    "CREATE TABLE samples (record_id INTEGER PRIMARY KEY REFERENCES records ON DELETE CASCADE,"
    " start_byte INTEGER NOT NULL, end_byte INTEGER NOT NULL, rate_hz REAL NOT NULL,"
    " center_hz REAL, start_us INTEGER, scale REAL NOT NULL, ci16_le BLOB NOT NULL);"

    "CREATE TABLE incidents (id INTEGER PRIMARY KEY AUTOINCREMENT, time_us INTEGER NOT NULL,"
    " time_known INTEGER NOT NULL, kind TEXT NOT NULL, offset_s REAL, duration_s REAL,"
    " offset_hz REAL, frequency_hz REAL, burst_id INTEGER, text TEXT NOT NULL);"
    "CREATE INDEX incidents_by_kind ON incidents (kind, time_us);"
    "CREATE UNIQUE INDEX one_alert_a_burst ON incidents (burst_id) WHERE kind = 'alert';"

    "CREATE TABLE runs (id INTEGER PRIMARY KEY AUTOINCREMENT, name TEXT NOT NULL,"
    " model TEXT NOT NULL, serial TEXT NOT NULL, hex_id TEXT NOT NULL, condition TEXT NOT NULL,"
    " start_us INTEGER NOT NULL, end_us INTEGER);"
    "CREATE TABLE marks (id INTEGER PRIMARY KEY AUTOINCREMENT,"
    " run_id INTEGER NOT NULL REFERENCES runs ON DELETE CASCADE, kind TEXT NOT NULL,"
    " time_us INTEGER NOT NULL, temperature_c REAL, latitude_deg REAL, longitude_deg REAL);"
    "CREATE INDEX marks_by_run ON marks (run_id, time_us);"

    "CREATE TABLE places (name TEXT PRIMARY KEY, id INTEGER NOT NULL) WITHOUT ROWID;";

/* Step N takes a log from format N - 1 to N. A released step never changes: add another, and keep
 * a log of the new format in tests/data/ beside the old ones. */
static const char *const steps[] = {FORMAT_1};

enum {
    CURRENT_FORMAT = sizeof steps / sizeof *steps
};

int format_identify(struct connection *connection)
{
    /* One statement, so that a log that another program is making is seen before or after. */
    sqlite3_stmt *header =
        sql_prepare(connection, SQL("SELECT application_id, user_version,"
                                    " (SELECT count(*) FROM sqlite_schema)"
                                    " FROM pragma_application_id, pragma_user_version"));
    int format = 0;
    if (sql_step(connection, header)) {
        int application = sqlite3_column_int(header, 0);
        format = sqlite3_column_int(header, 1);
        bool empty = !application && !format && !sqlite3_column_int(header, 2);
        if (!empty && (application != APPLICATION_ID || format < 1))
            connection_fail(connection,
                            "%s is another program's database; name a log that rx406 made, or a "
                            "new file",
                            connection->path);
    }
    sqlite3_finalize(header);
    if (format > CURRENT_FORMAT)
        connection_fail(connection,
                        "the log %s comes from a newer version (its format is %d, and this one "
                        "reads up to %d); upgrade rx406, or give --db another file",
                        connection->path, format, CURRENT_FORMAT);
    return connection->failed ? 0 : format;
}

void format_upgrade(struct connection *connection)
{
    if (format_identify(connection) == CURRENT_FORMAT)
        return;
    sql_script(connection, "BEGIN IMMEDIATE");
    for (int format = format_identify(connection); format < CURRENT_FORMAT; format++)
        sql_script(connection, steps[format]);
    char stamp[96];
    (void)snprintf(stamp, sizeof stamp, "PRAGMA application_id = %d; PRAGMA user_version = %d",
                   APPLICATION_ID, CURRENT_FORMAT);
    sql_script(connection, stamp);
    sql_script(connection, "COMMIT");
}

void format_check_whole(struct connection *connection)
{
    char *finding = sql_run_text(connection, SQL("PRAGMA quick_check(1)"));
    if (finding && strcmp(finding, "ok") != 0) {
        const char *last_line = strrchr(finding, '\n');
        connection_fail_damaged(connection, last_line ? last_line + 1 : finding);
    }
    free(finding);
}

void format_check(struct connection *connection)
{
    int64_t bytes = sql_run(
        connection, SQL("SELECT page_count * page_size FROM pragma_page_count, pragma_page_size"));
    if (bytes <= WHOLE_CHECK_MAX_BYTES)
        format_check_whole(connection);
    /* Naming every table also finds one that has gone missing. */
    sql_script(connection, "SELECT min(id), json FROM records; SELECT max(id), json FROM records;"
                           "SELECT max(waveform) FROM records; SELECT max(site) FROM records;"
                           "SELECT max(hex_id) FROM beacons; SELECT max(hex_id) FROM beacon_sites;"
                           "SELECT max(record_id) FROM traces; SELECT max(record_id) FROM samples;"
                           "SELECT max(id) FROM incidents; SELECT max(id) FROM runs;"
                           "SELECT max(id) FROM marks; SELECT max(name) FROM places");
}
