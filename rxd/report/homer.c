/* A homer carries no identity, so its records join a report by their time and their site. */
#include <string.h>

#include "rxd/log/records.h"
#include "rxd/report/model.h"

#define SITE_SUFFIX "-homer"
#define MARGIN_US   (60 * (int64_t)US_PER_SECOND) /* about the bursts, where there is no run */

struct joining {
    struct report *report;
    struct series *series;
    struct error *error;
    bool ok;
};

static bool is_same_bench(const char *homer_site, const char *burst_site)
{
    size_t length = strlen(burst_site);
    return !*homer_site || (strncmp(homer_site, burst_site, length) == 0 &&
                            (!homer_site[length] || strcmp(homer_site + length, SITE_SUFFIX) == 0));
}

static void add_figures(struct series *series, const struct record *record)
{
    struct result *results = series->burst_count > 0 ? series->results : series->self_test_results;
    for (int i = 0; i < QUANTITY_COUNT; i++) {
        if (!quantity_belongs(&quantities[i], WAVEFORM_HOMER))
            continue;
        struct measurement reading = series_measurement(series, record, i);
        result_add(&results[i], &reading, STANDING_COUNTED, NULL);
        series->verdict = verdict_worst(series->verdict, results[i].verdict);
    }
}

static bool join(void *context, const struct log_row *row)
{
    struct joining *joining = context;
    struct report_homers *homers = &joining->report->homers;
    struct record record;
    joining->ok = log_row_record(row, &record, joining->error);
    if (!joining->ok)
        return false;
    if (!is_same_bench(record.site, joining->report->records->site)) {
        homers->elsewhere++;
        return true;
    }
    add_figures(joining->series, &record);
    homers->count++;
    homers->upward += record.sweeps_up;
    homers->simulated += record.simulated;
    homers->caveats |= record.caveats;
    return true;
}

static int64_t shifted(int64_t time_us, int64_t by_us)
{
    return time_us == TIME_UNKNOWN ? TIME_UNKNOWN : time_us + by_us;
}

static struct log_filter filter_for(const struct report_part *part,
                                    const struct report_request *request)
{
    const struct series_input *input = &part->series.input;
    struct log_filter filter = {
        .from_us = shifted(input->records->time_us, -MARGIN_US),
        .to_us = shifted(input->records[input->record_count - 1].time_us, MARGIN_US),
        .waveforms = LOG_HOMERS,
    };
    if (part->run) {
        filter.from_us = part->run->run.start_us;
        filter.to_us = shifted(part->run->run.end_us, -1);
    }
    if (request->from_us != TIME_UNKNOWN && request->from_us > filter.from_us)
        filter.from_us = request->from_us;
    if (request->to_us != TIME_UNKNOWN &&
        (filter.to_us == TIME_UNKNOWN || request->to_us < filter.to_us))
        filter.to_us = request->to_us;
    return filter;
}

bool report_join_homers(struct log *log, const struct report_request *request,
                        struct report *report, struct error *error)
{
    for (struct report_part *part = report->parts; part < report->parts + report->part_count;
         part++) {
        if (report->has_runs && !part->run)
            continue;
        struct joining joining = {report, &part->series, error, true};
        struct log_filter filter = filter_for(part, request);
        struct log_page page = {.order = LOG_OLDEST_FIRST};
        if (!log_list_records(log, &filter, &page, join, &joining, error) || !joining.ok)
            return false;
    }
    return true;
}
