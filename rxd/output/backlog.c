/* Alerts that cannot wait for the log. */
#include "rxd/output/backlog.h"

#include "rxd/base/diagnostics.h"
#include "rxd/base/utc.h"
#include "rxd/record/record_json.h"

void backlog_hear(struct backlog_watch *backlog, const struct record *record)
{
    int64_t time_us = record->time_us == TIME_UNKNOWN ? utc_now() : record->time_us;
    struct incident alert;
    if (!alert_config_admits(backlog->config, record) ||
        !distress_hear(&backlog->watch, record, time_us, &alert))
        return;
    say_error("%s", alert.text);
    backlog->raised++;

    struct record unlogged = *record;
    unlogged.id = 0; /* one from a write that failed may go to another record */
    json_t *json = record_to_json(&unlogged);
    hook_run_unlogged(backlog->hook, json_dumps(json, RECORD_JSON_FLAGS));
    json_decref(json);
}
