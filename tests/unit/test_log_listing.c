/* Filters, orders and cursors of the log, against a search of every record. */
#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

#include "rxd/base/text.h"
#include "rxd/base/utc.h"
#include "rxd/log/beacons.h"
#include "rxd/log/incidents.h"
#include "tests/unit/support/logs.h"

#include <cmocka.h>

enum {
    RECORD_COUNT = 300,
    MAX_IDS = 2100,
    TIME_COUNT = 40, /* so few that many records share one */
};

static const char *const messages[] = {HEX_TEST_BEACON, HEX_DISTRESS, HEX_GEN2, NULL};
static const char *const hex_ids[] = {ID_TEST_BEACON, ID_DISTRESS, ID_GEN2, ""};
static const char *const sites[] = {"bench", "Bench", "x' OR '1'='1"};

struct ids {
    int count;
    int64_t items[MAX_IDS];
};

static bool note_id(void *context, const struct log_row *row)
{
    struct ids *ids = context;
    assert_true(ids->count < MAX_IDS);
    ids->items[ids->count++] = row->id;
    return true;
}

static struct ids list(struct log *log, const struct log_filter *filter, struct log_page page)
{
    struct ids ids = {0};
    struct error error;
    do {
        int before = ids.count;
        assert_true(log_list_records(log, filter, &page, note_id, &ids, &error));
        assert_true(!page.more || ids.count - before == page.limit);
        assert_true(before == 0 || ids.count > before);
    } while (page.more);
    return ids;
}

static unsigned pick(unsigned *seed, unsigned count)
{
    return (unsigned)rand_r(seed) % count;
}

static struct log_filter pick_filter(unsigned *seed)
{
    static const char *const beacons[] = {"193df380c6ffbff", ID_DISTRESS, ID_GEN2,
                                          "9934039823D0000", "FFFFFFFFFFFFFFF"};
    return (struct log_filter){
        .beacon = pick(seed, 2) ? beacons[pick(seed, 5)] : NULL,
        .site = pick(seed, 2) ? sites[pick(seed, 3)] : NULL,
        .from_us = pick(seed, 3) ? TIME_UNKNOWN : pick(seed, TIME_COUNT),
        .to_us = pick(seed, 3) ? TIME_UNKNOWN : pick(seed, TIME_COUNT),
        .waveforms = pick(seed, 4),
        .statuses = pick(seed, 2) * pick(seed, 8),
        .verdicts = pick(seed, 2) * pick(seed, 16),
    };
}

static bool in_set(unsigned set, unsigned member)
{
    return !set || set & 1U << member;
}

static bool matches(const struct log_filter *filter, const struct record *record, const char *id)
{
    return (!filter->beacon || strncasecmp(filter->beacon, id, strlen(filter->beacon)) == 0) &&
           (!filter->site || strcmp(filter->site, record->site) == 0) &&
           record->time_us >= filter->from_us &&
           (filter->to_us == TIME_UNKNOWN || record->time_us <= filter->to_us) &&
           in_set(filter->waveforms, record->waveform) &&
           in_set(filter->statuses, record->status) && in_set(filter->verdicts, record->verdict);
}

static void assert_in_order(const struct ids *ids, const struct record *records,
                            enum log_order order)
{
    for (int i = 1; i < ids->count; i++) {
        int64_t later_id = ids->items[i] - ids->items[i - 1];
        int64_t later_us = records[ids->items[i]].time_us - records[ids->items[i - 1]].time_us;
        int64_t step = later_us && order != LOG_AS_LOGGED ? later_us : later_id;
        assert_true(order == LOG_NEWEST_FIRST ? step < 0 : step > 0);
    }
}

static void every_filter_finds_its_records_once_in_every_order(void **state)
{
    struct scratch *scratch = *state;
    static struct record records[RECORD_COUNT + 1];
    const char *ids_of[RECORD_COUNT + 1];
    unsigned seed = 1;
    for (int id = 1; id <= RECORD_COUNT; id++) {
        unsigned kind = pick(&seed, 4);
        ids_of[id] = hex_ids[kind];
        records[id] = make_record(messages[kind], pick(&seed, TIME_COUNT));
        records[id].verdict = pick(&seed, 4);
        text_copy(records[id].site, RECORD_SITE_SIZE, sites[pick(&seed, 3)]);
        assert_int_equal(scratch_add(scratch, records[id]), id);
    }
    for (int trial = 0; trial < 300; trial++) {
        struct log_filter filter = pick_filter(&seed);
        struct log_page page = {.order = trial % 3, .limit = (int)pick(&seed, 30)};
        struct ids found = list(scratch->log, &filter, page);
        int expected = 0;
        for (int id = 1; id <= RECORD_COUNT; id++)
            expected += matches(&filter, &records[id], ids_of[id]);
        assert_int_equal(found.count, expected);
        for (int i = 0; i < found.count; i++)
            assert_true(matches(&filter, &records[found.items[i]], ids_of[found.items[i]]));
        assert_in_order(&found, records, page.order);
    }
}

static void records_with_no_time_are_listed_as_they_came(void **state)
{
    struct scratch *scratch = *state;
    struct log_filter lately = LOG_ALL_BURSTS;
    lately.from_us = utc_now() - 3600 * US_PER_SECOND;
    enum {
        COUNT = 1005 /* more than one transaction lists */
    };
    for (int i = 0; i < COUNT; i++)
        scratch_add(scratch, make_record(NULL, TIME_UNKNOWN));
    struct ids found = list(scratch->log, &lately, (struct log_page){0});
    assert_int_equal(found.count, COUNT);
    for (int i = 0; i < COUNT; i++)
        assert_int_equal(found.items[i], COUNT - i);
}

static void new_records_do_not_shift_a_page(void **state)
{
    struct scratch *scratch = *state;
    for (int i = 0; i < 4; i++)
        scratch_add(scratch, make_record(NULL, 10));
    struct log_page page = {.limit = 2};
    struct error error;
    assert_true(
        log_list_records(scratch->log, &LOG_ALL_BURSTS, &page, note_id, &(struct ids){0}, &error));
    scratch_add(scratch, make_record(NULL, 10));

    char text[LOG_CURSOR_SIZE];
    log_cursor_format(page.after, text);
    struct log_page next = {0};
    assert_true(log_cursor_parse(text, &next.after));
    struct ids rest = list(scratch->log, &LOG_ALL_BURSTS, next);
    assert_int_equal(rest.count, 2);
    assert_int_equal(rest.items[0], 2);
}

static void only_our_own_cursors_are_read(void **state)
{
    (void)state;
    static const char *const texts[] = {"",     "1",    "1_",   "_1",   "1_0",
                                        "1_-1", "1_1x", " 1_1", "+1_1", "1_99999999999999999999"};
    struct log_cursor cursor;
    for (size_t i = 0; i < sizeof texts / sizeof *texts; i++)
        assert_false(log_cursor_parse(texts[i], &cursor));
    assert_true(log_cursor_parse("-5_7", &cursor));
    assert_true(cursor.time_us == -5 && cursor.id == 7);
}

static bool note_beacon(void *context, const struct log_beacon *beacon)
{
    text_append(context, 256, "%s %d %d %d %d;", beacon->hex_id, (int)beacon->bursts,
                (int)beacon->failed_bursts, (int)beacon->first_us, (int)beacon->last.id);
    return true;
}

static void assert_beacons(struct log *log, const char *expected)
{
    char found[256] = "";
    struct log_page page = {.limit = 1};
    struct error error;
    do
        assert_true(log_list_beacons(log, &page, note_beacon, found, &error));
    while (page.more);
    assert_string_equal(found, expected);
}

static void the_summary_follows_records_as_they_come_and_go(void **state)
{
    struct scratch *scratch = *state;
    struct record failed = make_record(HEX_DISTRESS, 30);
    failed.verdict = VERDICT_FAIL;
    scratch_add(scratch, failed);
    scratch_add(scratch, make_record(HEX_TEST_BEACON, 20));
    for (int i = 0; i < 8; i++)
        scratch_add(scratch, make_record(NULL, 40));
    scratch_add(scratch, make_record(HEX_DISTRESS, 10));
    assert_beacons(scratch->log, ID_DISTRESS " 2 1 10 1;" ID_TEST_BEACON " 1 0 20 2;");

    scratch->config.keep_days = 1e-12;
    scratch_reopen(scratch);
    assert_int_equal(scratch_add(scratch, make_record(NULL, 50)), 12);
    assert_beacons(scratch->log, ID_DISTRESS " 1 0 10 11;");
    assert_int_equal(scratch_add(scratch, make_record(NULL, 50)), 13);
    assert_beacons(scratch->log, "");
}

static bool keep_incident(void *context, const struct incident *incident)
{
    *(struct incident *)context = *incident;
    return false;
}

static void incidents_come_back_whole_and_alerts_only_once(void **state)
{
    struct scratch *scratch = *state;
    struct incident gap = {0, INCIDENT_GAP, TIME_UNKNOWN, 0.1 + 0.2, 2, NAN, NAN, 0, "Lost."};
    struct incident alert = {.kind = INCIDENT_ALERT, .time_us = 5, .burst_id = 7};
    struct error error;
    assert_true(log_add_incident(scratch->log, &gap, &error) && gap.id == 1);
    assert_true(log_add_incident(scratch->log, &alert, &error) && alert.id == 2);
    assert_true(log_add_incident(scratch->log, &alert, &error) && alert.id == 0);

    struct incident found = {0};
    struct log_page page = {0};
    assert_true(
        log_list_incidents(scratch->log, &LOG_ALL_INCIDENTS, &page, keep_incident, &found, &error));
    assert_true(found.kind == INCIDENT_GAP && found.time_us == TIME_UNKNOWN);
    assert_true(found.offset_s == gap.offset_s && isnan(found.offset_hz) && page.more);
    assert_string_equal(found.text, "Lost.");
    assert_true(
        log_list_incidents(scratch->log, &LOG_ALL_INCIDENTS, &page, keep_incident, &found, &error));
    assert_true(found.burst_id == 7 && found.time_us == 5 && !page.more);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        SCRATCH_TEST(every_filter_finds_its_records_once_in_every_order),
        SCRATCH_TEST(records_with_no_time_are_listed_as_they_came),
        SCRATCH_TEST(new_records_do_not_shift_a_page),
        cmocka_unit_test(only_our_own_cursors_are_read),
        SCRATCH_TEST(the_summary_follows_records_as_they_come_and_go),
        SCRATCH_TEST(incidents_come_back_whole_and_alerts_only_once),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
