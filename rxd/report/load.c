/* Finds out which beacon a report is about, and reads all that the log holds on it. */
#include <stdlib.h>
#include <string.h>

#include "rxd/base/text.h"
#include "rxd/log/incidents.h"
#include "rxd/log/runs.h"
#include "rxd/report/model.h"

#define SAME_BURST_S 0.25 /* under the length of any burst */

enum {
    BEACONS_NAMED = 8,
    SHORT_HEX_ID_DIGITS = 15,
};

struct loading {
    struct log *log;
    struct log_filter filter;
    struct report *report;
    struct error *error;
    enum report_outcome outcome;
    size_t room; /* of the array that is being filled */

    char heard[BEACONS_NAMED][RUN_HEX_ID_SIZE];
    int heard_count;
    size_t undecoded;
};

/* Returns false, so that a step can end `return stop(loading, outcome, fail(...))`. */
static bool stop(struct loading *loading, enum report_outcome outcome, bool result)
{
    loading->outcome = outcome;
    return result;
}

/* Returns an array with room for one more than `count`, or NULL and the old one untouched. */
static void *make_room(struct loading *loading, void *array, size_t count, size_t size)
{
    if (count < loading->room)
        return array;
    loading->room = 2 * count + 16;
    void *larger = reallocarray(array, loading->room, size);
    if (!larger)
        stop(loading, REPORT_FAILED, fail(loading->error, "out of memory"));
    return larger;
}

static bool list_records(struct loading *loading, const struct log_filter *filter,
                         log_row_visitor *visit)
{
    struct log_page page = {.order = LOG_OLDEST_FIRST};
    if (!log_list_records(loading->log, filter, &page, visit, loading, loading->error))
        loading->outcome = REPORT_FAILED;
    return loading->outcome == REPORT_MADE;
}

static bool note_beacon(void *context, const struct log_row *row)
{
    struct loading *loading = context;
    if (!row->hex_id[0]) {
        loading->undecoded++;
        return true;
    }
    for (int i = 0; i < loading->heard_count; i++)
        if (strcmp(loading->heard[i], row->hex_id) == 0)
            return true;
    text_copy(loading->heard[loading->heard_count++], RUN_HEX_ID_SIZE, row->hex_id);
    return loading->heard_count < BEACONS_NAMED;
}

static bool choose_beacon(struct loading *loading)
{
    if (!list_records(loading, &loading->filter, note_beacon))
        return false;
    if (loading->heard_count == 0)
        return stop(loading, REPORT_NOTHING_FOUND,
                    fail(loading->error,
                         "no beacon was %s in that time; check the log, the run and the times",
                         loading->undecoded ? "decoded, though bursts were seen" : "heard"));
    if (loading->heard_count > 1) {
        fail(loading->error, "several beacons were heard; choose one with --beacon:");
        for (int i = 0; i < loading->heard_count; i++)
            text_append(loading->error->text, sizeof loading->error->text, " %s",
                        loading->heard[i]);
        return stop(loading, REPORT_BAD_REQUEST, false);
    }
    loading->filter.beacon = loading->heard[0];
    return true;
}

static bool keep_record(void *context, const struct log_row *row)
{
    struct loading *loading = context;
    struct report *report = loading->report;
    if (report->record_count == REPORT_MAX_BURSTS)
        return stop(loading, REPORT_BAD_REQUEST,
                    fail(loading->error,
                         "a report holds at most %d bursts; choose a run, or a shorter "
                         "time with from and to",
                         REPORT_MAX_BURSTS));
    struct record *records =
        make_room(loading, report->records, report->record_count, sizeof *records);
    if (!records)
        return false;
    report->records = records;
    struct record *record = &records[report->record_count++];
    if (!log_row_record(row, record, loading->error))
        return stop(loading, REPORT_FAILED, false);
    if (!report->hex_id[0])
        text_copy(report->hex_id, sizeof report->hex_id, row->hex_id);
    if (strcmp(record->site, records->site) != 0)
        return stop(loading, REPORT_BAD_REQUEST,
                    fail(loading->error,
                         "the sites \"%s\" and \"%s\" both heard this beacon; choose "
                         "one as the site",
                         records->site, record->site));
    return true;
}

static int compare_records(const void *first, const void *second)
{
    const struct record *a = first;
    const struct record *b = second;
    if (a->time_us != b->time_us)
        return a->time_us < b->time_us ? -1 : 1;
    return (a->id > b->id) - (a->id < b->id);
}

/* A recording that was scanned twice, say with a better --ppm, counts as it was read last. */
static void drop_rescanned(struct report *report)
{
    struct record *kept = report->records;
    for (const struct record *next = kept + 1; next < report->records + report->record_count;
         next++) {
        bool is_same = next->replayed && next->waveform == kept->waveform &&
                       strcmp(next->stretch, kept->stretch) == 0 &&
                       fabs(next->offset_s - kept->offset_s) < SAME_BURST_S;
        if (!is_same)
            *++kept = *next;
        else if (next->id > kept->id)
            *kept = *next;
    }
    report->record_count = (size_t)(kept + 1 - report->records);
}

static bool load_records(struct loading *loading)
{
    struct report *report = loading->report;
    if (!list_records(loading, &loading->filter, keep_record))
        return false;
    if (report->record_count == 0)
        return stop(loading, REPORT_NOTHING_FOUND,
                    fail(loading->error,
                         "this beacon was not heard in that time; check the Hex ID, "
                         "the run and the times"));
    drop_rescanned(report);
    size_t count = report->record_count;

    /* A strong burst that did not decode may be this beacon's, if one of its own is missing. */
    char site[RECORD_SITE_SIZE];
    text_copy(site, sizeof site, report->records->site);
    struct log_filter garbled = LOG_ALL_BURSTS;
    garbled.site = site;
    garbled.from_us = report->records[0].time_us;
    garbled.to_us = report->records[count - 1].time_us;
    garbled.statuses = 1U << RECORD_UNDECODED;
    garbled.verdicts = 1U << VERDICT_FAIL;
    if (!list_records(loading, &garbled, keep_record))
        return false;
    if (report->record_count > count)
        qsort(report->records, report->record_count, sizeof *report->records, compare_records);
    return true;
}

static bool keep_incident(void *context, const struct incident *incident)
{
    struct loading *loading = context;
    struct report *report = loading->report;
    struct incident *incidents =
        make_room(loading, report->incidents, report->incident_count, sizeof *incidents);
    if (!incidents)
        return false;
    report->incidents = incidents;
    incidents[report->incident_count++] = *incident;
    return true;
}

/* What the request cuts off is to the series as if the receiver had been away. */
static bool load_incidents(struct loading *loading, const struct report_request *request)
{
    struct log_incident_filter filter = LOG_ALL_INCIDENTS;
    struct log_page page = {.order = LOG_OLDEST_FIRST};
    filter.kinds = 1U << INCIDENT_GAP | 1U << INCIDENT_OUTAGE | 1U << INCIDENT_STUCK_CARRIER;
    const struct report *report = loading->report;
    filter.from_us = report->run_count > 0 && report->runs->run.start_us < report->records->time_us
                         ? report->runs->run.start_us
                         : report->records->time_us;
    filter.to_us = request->to_us;
    loading->room = 0;
    if (request->from_us != TIME_UNKNOWN)
        keep_incident(loading, &(struct incident){.time_us = request->from_us - 1});
    if (!log_list_incidents(loading->log, &filter, &page, keep_incident, loading, loading->error))
        loading->outcome = REPORT_FAILED;
    if (request->to_us != TIME_UNKNOWN)
        keep_incident(loading, &(struct incident){.time_us = request->to_us + 1});
    return loading->outcome == REPORT_MADE;
}

static bool run_applies(const struct report *report, const struct run *run)
{
    return (!run->hex_id[0] || strncmp(run->hex_id, report->hex_id, SHORT_HEX_ID_DIGITS) == 0) &&
           run->start_us <= report->records[report->record_count - 1].time_us &&
           (run->end_us == TIME_UNKNOWN || run->end_us > report->records->time_us);
}

static bool load_runs(struct loading *loading, int64_t only_id)
{
    struct report *report = loading->report;
    struct run *runs = NULL;
    size_t count = 0;
    if (!log_list_runs(loading->log, &runs, &count, loading->error))
        return stop(loading, REPORT_FAILED, false);
    report->runs = calloc(count + 1, sizeof *report->runs);
    bool ok = report->runs != NULL;
    if (!ok)
        fail(loading->error, "out of memory");
    for (size_t i = 0; ok && i < count; i++) {
        if ((only_id && runs[i].id != only_id) || !run_applies(report, &runs[i]))
            continue;
        struct report_run *kept = &report->runs[report->run_count++];
        kept->run = runs[i];
        ok = log_list_marks(loading->log, runs[i].id, &kept->marks, &kept->mark_count,
                            loading->error);
    }
    free(runs);
    return ok || stop(loading, REPORT_FAILED, false);
}

enum report_outcome report_load(struct log *log, const struct report_request *request,
                                struct report *report, struct error *error)
{
    struct loading loading = {
        .log = log, .filter = LOG_ALL_BURSTS, .report = report, .error = error};
    char hex_id[RUN_HEX_ID_SIZE];
    if (request->hex_id && !hex_id_parse(request->hex_id, hex_id, error))
        return REPORT_BAD_REQUEST;
    loading.filter.beacon = request->hex_id ? hex_id : NULL;
    loading.filter.site = request->site;
    loading.filter.from_us = request->from_us;
    loading.filter.to_us = request->to_us;

    struct run run = {0};
    if (request->run_id) {
        if (!log_get_run(log, request->run_id, &run, error))
            return REPORT_FAILED;
        if (!run.id) {
            fail(error, "there is no run %lld; list the runs to find its number",
                 (long long)request->run_id);
            return REPORT_NOTHING_FOUND;
        }
        log_filter_by_run(&loading.filter, &run);
    }

    if ((loading.filter.beacon || choose_beacon(&loading)) && load_records(&loading) &&
        load_runs(&loading, run.id))
        load_incidents(&loading, request);
    return loading.outcome;
}
