/* Runs a receiver, or reads what a daemon adds to its log. */
#include "rxd/verify/listener.h"

#include <poll.h>
#include <stdlib.h>
#include <unistd.h>

#include "rxd/base/diagnostics.h"
#include "rxd/base/utc.h"
#include "rxd/log/incidents.h"
#include "rxd/log/listening.h"
#include "rxd/log/records.h"

enum {
    ROWS_A_TURN = 100
};

struct listener {
    struct listener_setup setup;
    struct receiver *receiver; /* NULL when following */
    struct receiver_status status;
    struct log *log;
    struct log_page records;
    struct log_page incidents;
    struct log_listening daemon;
    int64_t start_us;
    double start_s;
    bool failed;
    struct error failure;
};

static void take_record(void *context, const struct record *found, const struct evidence *evidence)
{
    struct listener *listener = context;
    struct record record = *found;
    if (listener->log && !log_add_record(listener->log, &record, evidence, &listener->failure))
        listener->failed = true;
    if (LOG_BURSTS & 1U << record.waveform)
        listener->setup.record(listener->setup.context, &record, record.offset_s);
}

static void take_incident(void *context, const struct incident *found)
{
    struct listener *listener = context;
    struct incident incident = *found;
    if (listener->log && !log_add_incident(listener->log, &incident, &listener->failure))
        listener->failed = true;
    listener->setup.incident(listener->setup.context, &incident, incident.offset_s);
}

static void take_note(void *context, const char *text)
{
    (void)context;
    say_note("%s", text);
}

static bool open_receiver(struct listener *listener, struct error *error)
{
    const struct settings *settings = listener->setup.settings;
    const struct receiver_setup setup = {
        .source = &settings->source,
        .pipeline = &settings->pipeline,
        .reference = &settings->reference,
        .judge = listener->setup.judge,
        .sink = {take_record, take_incident, listener},
        .notes = {take_note, NULL},
    };
    alarm((unsigned)ceil(listener->setup.patience_s));
    listener->receiver = receiver_create(&setup, error);
    bool timed_out = alarm(0) == 0;
    if (!listener->receiver)
        return timed_out && fail(error, "no samples came in %g s; check what feeds the pipe",
                                 listener->setup.patience_s);
    receiver_get_status(listener->receiver, &listener->status);
    if (listener->setup.keeps_log)
        listener->log = log_open(&settings->log, LOG_OWN, error);
    return listener->log || !listener->setup.keeps_log;
}

static bool open_log(struct listener *listener, struct error *error)
{
    struct log_ends ends = {0};
    listener->log = log_open(&listener->setup.settings->log, LOG_READ, error);
    if (!listener->log ||
        (listener->setup.from_us == TIME_UNKNOWN && !log_get_ends(listener->log, &ends, error)))
        return false;
    listener->records =
        (struct log_page){.order = LOG_AS_LOGGED, .after.id = ends.record_id, .limit = ROWS_A_TURN};
    listener->incidents = (struct log_page){.order = LOG_AS_LOGGED, .after.id = ends.incident_id};
    if (!log_get_listening(listener->log, &listener->daemon, error))
        return false;
    say_note("following %s%s", listener->setup.settings->log.path,
             listener_was_awake(listener, 0) ? "" : ", but no rx406d is receiving into it now");
    return true;
}

struct listener *listener_open(const struct listener_setup *setup, struct error *error)
{
    struct listener *listener = malloc(sizeof *listener);
    if (!listener) {
        fail(error, "out of memory");
        return NULL;
    }
    *listener = (struct listener){.setup = *setup, .start_us = utc_now(), .start_s = monotonic_s()};
    if (setup->follows_log ? open_log(listener, error) : open_receiver(listener, error))
        return listener;
    listener_close(listener);
    return NULL;
}

void listener_close(struct listener *listener)
{
    receiver_destroy(listener->receiver);
    log_close(listener->log);
    free(listener);
}

static double log_time_s(const struct listener *listener, int64_t time_us)
{
    return (double)(time_us - listener->start_us) / US_PER_SECOND;
}

static bool visit_record(void *context, const struct log_row *row)
{
    struct listener *listener = context;
    struct record record;
    listener->failed = !log_row_record(row, &record, &listener->failure);
    if (listener->failed)
        return false;
    /* A daemon that replays a recording gives its bursts the recording's time. */
    double time_s = record.replayed ? listener_now_s(listener) : log_time_s(listener, row->time_us);
    /* One that was in the air as we began may be the last of the firmware before. */
    if (time_s >= 0 || listener->setup.from_us != TIME_UNKNOWN)
        listener->setup.record(listener->setup.context, &record, time_s);
    return true;
}

static bool visit_incident(void *context, const struct incident *incident)
{
    const struct listener *listener = context;
    double time_s = incident->time_us == TIME_UNKNOWN ? listener_now_s(listener)
                                                      : log_time_s(listener, incident->time_us);
    listener->setup.incident(listener->setup.context, incident, time_s);
    return true;
}

static bool read_log(struct listener *listener, struct error *error)
{
    struct log_filter bursts = LOG_ALL_BURSTS;
    struct log_incident_filter incidents = LOG_ALL_INCIDENTS;
    bursts.own_only = true;
    bursts.from_us = incidents.from_us = listener->setup.from_us;
    if (!listener->records.more)
        (void)poll(NULL, 0, SOURCE_WAIT_MS);
    return log_get_listening(listener->log, &listener->daemon, error) &&
           log_list_incidents(listener->log, &incidents, &listener->incidents, visit_incident,
                              listener, error) &&
           log_list_records(listener->log, &bursts, &listener->records, visit_record, listener,
                            error);
}

enum receiver_result listener_turn(struct listener *listener, struct error *error)
{
    enum receiver_result result = RECEIVER_RUNNING;
    if (listener->receiver) {
        result = receiver_turn(listener->receiver, error);
        receiver_get_status(listener->receiver, &listener->status);
    } else if (!read_log(listener, error)) {
        result = RECEIVER_FAILED;
    }
    if (!listener->failed)
        return result;
    *error = listener->failure;
    return RECEIVER_FAILED;
}

void listener_finish(struct listener *listener)
{
    if (listener->receiver)
        receiver_finish(listener->receiver);
}

enum listener_kind listener_kind(const struct listener *listener)
{
    if (!listener->receiver || !listener->status.stream.replayed)
        return LISTENER_LIVE;
    return isnan(listener->status.progress) ? LISTENER_PIPE : LISTENER_FILE;
}

bool listener_was_awake(const struct listener *listener, double since_s)
{
    const struct log_listening *daemon = &listener->daemon;
    double quiet_s = (double)(utc_now() - daemon->until_us) / US_PER_SECOND;
    return listener->receiver ||
           (log_time_s(listener, daemon->since_us) <= since_s && quiet_s < LOG_LISTENING_PAUSE_S);
}

bool listener_has_backlog(const struct listener *listener)
{
    return listener->records.more;
}

double listener_now_s(const struct listener *listener)
{
    if (listener->receiver)
        return listener->status.pipeline.elapsed_s;
    return monotonic_s() - listener->start_s;
}

double listener_waited_s(const struct listener *listener)
{
    double clock_s =
        listener_kind(listener) == LISTENER_FILE ? 0 : monotonic_s() - listener->start_s;
    return fmax(listener_now_s(listener), clock_s);
}
