/* Raising alerts from the log. */
#include "rxd/output/alerts.h"

#include "rxd/base/diagnostics.h"
#include "rxd/log/incidents.h"
#include "rxd/log/places.h"
#include "rxd/log/records.h"

#define PLACE_NAME "alerts"

static bool hear_row(void *context, const struct log_row *row)
{
    struct alerts *alerts = context;
    struct record record;
    struct error error;
    if (!log_row_record(row, &record, &error))
        say_warning("%s", error.text);
    else if (alert_config_admits(&alerts->config, &record))
        alerts->pending = distress_hear(&alerts->watch, &record, row->time_us, &alerts->alert);
    if (alerts->pending)
        say_error("%s", alerts->alert.text);
    return !alerts->pending && !worker_is_stopping(&alerts->worker);
}

static bool log_pending(struct alerts *alerts, struct error *error)
{
    if (!alerts->pending)
        return true;
    if (!log_add_incident(alerts->worker.log, &alerts->alert, error))
        return fail_at(error, "an alert waits");
    alerts->pending = false;
    alerts->raised += alerts->alert.id != 0;
    return true;
}

static bool catch_up(void *context, struct error *error)
{
    struct alerts *alerts = context;
    struct log *log = alerts->worker.log;
    struct log_filter filter = LOG_ALL_BURSTS;
    filter.statuses = 1U << RECORD_DECODED | 1U << RECORD_PARTIAL;
    struct log_page page = {.order = LOG_AS_LOGGED, .after.id = alerts->place};
    do {
        bool ok = log_pending(alerts, error) &&
                  log_list_records(log, &filter, &page, hear_row, alerts, error);
        alerts->place = page.after.id;
        if (!ok)
            return false;
    } while (alerts->pending);
    return log_set_place(log, PLACE_NAME, alerts->place, error) || fail_at(error, "alerts");
}

static void *work(void *context)
{
    struct alerts *alerts = context;
    worker_follow(&alerts->worker, catch_up, alerts);
    return NULL;
}

bool alerts_start(struct alerts *alerts, const struct alert_config *config, struct log *log,
                  struct error *error)
{
    alerts->config = *config;
    struct log_ends ends;
    return log_get_ends(log, &ends, error) &&
           resume_place(log, PLACE_NAME, ends.record_id, &alerts->place, error) &&
           worker_start(&alerts->worker, log, work, alerts, error);
}
