/* Following the log for a hook. */
#include "rxd/output/hook.h"

#include <stdlib.h>

#include "rxd/base/diagnostics.h"
#include "rxd/log/incidents.h"
#include "rxd/log/places.h"
#include "rxd/log/records.h"
#include "rxd/output/distress.h"
#include "rxd/output/program.h"

static const struct {
    const char *place_name;
    const char *variable;
} events[HOOK_EVENT_COUNT] = {
    [HOOK_ALERT] = {"alert hook", "RX406_EVENT=alert"},
    [HOOK_FAILURE] = {"failure hook", "RX406_EVENT=failure"},
};

/* The next row of the log that may call for the program. */
struct occasion {
    const struct alert_config *alerts;
    struct log_page page;
    int64_t record_id; /* 0 if it does not */
};

static const char *program_path(const struct hook *hook)
{
    const struct hook_config *hooks = &hook->config->hooks;
    return hook->event == HOOK_ALERT ? hooks->on_alert : hooks->on_failure;
}

static bool note_alert(void *context, const struct incident *alert)
{
    struct occasion *occasion = context;
    occasion->record_id = alert->burst_id;
    return true;
}

static bool note_failure(void *context, const struct log_row *row)
{
    struct occasion *occasion = context;
    struct record record;
    struct error error;
    if (log_row_record(row, &record, &error) && alert_config_admits(occasion->alerts, &record))
        occasion->record_id = row->id;
    return true;
}

static bool find_occasion(const struct hook *hook, struct occasion *next, struct error *error)
{
    *next = (struct occasion){
        .alerts = &hook->config->alerts,
        .page = {.order = LOG_AS_LOGGED, .after.id = hook->place, .limit = 1},
    };
    struct log *log = hook->worker.log;
    if (hook->event == HOOK_ALERT) {
        struct log_incident_filter alerts = LOG_ALL_INCIDENTS;
        alerts.kinds = 1U << INCIDENT_ALERT;
        return log_list_incidents(log, &alerts, &next->page, note_alert, next, error);
    }
    struct log_filter failures = LOG_ALL_BURSTS;
    failures.verdicts = 1U << VERDICT_FAIL;
    return log_list_records(log, &failures, &next->page, note_failure, next, error);
}

/* Returns false if the stop cut it short, so that it is to run again after the restart. */
static bool run_program(struct hook *hook, int64_t record_id, const char *json)
{
    struct program_call call = {
        .path = program_path(hook),
        .variable = events[hook->event].variable,
        .input = json,
        .timeout_s = hook->config->hooks.timeout_s,
        .stopping = &hook->worker.stopping,
    };
    struct error error;
    enum program_result result = program_run(&call, &error);
    const char *name = events[hook->event].place_name;
    if (result == PROGRAM_FAILED && record_id)
        say_warning("the %s for record %lld failed: %s", name, (long long)record_id, error.text);
    else if (result == PROGRAM_FAILED)
        say_warning("the %s failed: %s", name, error.text);
    hook->failed += result == PROGRAM_FAILED;
    hook->run++;
    return result != PROGRAM_CUT_SHORT;
}

static void run_unlogged(struct hook *hook)
{
    for (int i = 0; i < HOOK_MAX_UNLOGGED && !worker_is_stopping(&hook->worker); i++) {
        char *json = atomic_exchange(&hook->unlogged[i], NULL);
        if (json)
            run_program(hook, 0, json);
        free(json);
    }
}

static bool catch_up(void *context, struct error *error)
{
    struct hook *hook = context;
    struct log *log = hook->worker.log;
    struct occasion next;
    bool saved = true;
    run_unlogged(hook);
    do {
        char *json = NULL;
        if (!find_occasion(hook, &next, error) ||
            !log_get_record(log, next.record_id, &json, error))
            return false;
        bool ran = json != NULL;
        if (!ran || run_program(hook, next.record_id, json))
            hook->place = next.page.after.id;
        free(json);
        /* A full disk holds up no program: the place is saved when it can be. */
        if (ran || !next.page.more)
            saved = log_set_place(log, events[hook->event].place_name, hook->place, error);
    } while (next.page.more && !worker_is_stopping(&hook->worker));
    return saved || fail_at(error, "the %s", events[hook->event].place_name);
}

static void *work(void *context)
{
    struct hook *hook = context;
    worker_follow(&hook->worker, catch_up, hook);
    return NULL;
}

bool hook_start(struct hook *hook, enum hook_event event, const struct output_config *config,
                struct log *log, struct error *error)
{
    hook->event = event;
    hook->config = config;
    const char *name = events[event].place_name;
    /* A hook that is set again some day must not run for all that happened meanwhile. */
    if (!*program_path(hook))
        return log_set_place(log, name, LOG_NO_PLACE, error);

    struct log_ends ends;
    return log_get_ends(log, &ends, error) &&
           resume_place(log, name, event == HOOK_ALERT ? ends.incident_id : ends.record_id,
                        &hook->place, error) &&
           worker_start(&hook->worker, log, work, hook, error);
}

void hook_stop(struct hook *hook)
{
    worker_stop(&hook->worker);
    for (int i = 0; i < HOOK_MAX_UNLOGGED; i++)
        free(hook->unlogged[i]);
}

void hook_run_unlogged(struct hook *hook, char *json)
{
    for (int i = 0; *program_path(hook) && i < HOOK_MAX_UNLOGGED; i++) {
        char *vacant = NULL;
        if (atomic_compare_exchange_strong(&hook->unlogged[i], &vacant, json)) {
            worker_wake(&hook->worker);
            return;
        }
    }
    free(json);
}
