/* Runs the receiver for the daemon. */
#include "rxd/daemon/reception.h"

#include <poll.h>
#include <string.h>

#include "rxd/base/diagnostics.h"
#include "rxd/source/radio.h"

enum log_pace reception_pace(const struct source_config *source)
{
    const char *argument = NULL;
    struct error error;
    bool is_file = source_find_driver(source->spec, &argument, &error) == &file_driver;
    return is_file ? LOG_WAIT : LOG_NEVER_WAIT;
}

static void on_record(void *context, const struct record *record, const struct evidence *evidence)
{
    const struct reception_loop *reception = context;
    reception->log.record(reception->log.context, record, evidence);
}

static void on_incident(void *context, const struct incident *incident)
{
    const struct reception_loop *reception = context;
    reception->log.incident(reception->log.context, incident);
    if (incident->kind != INCIDENT_OUTAGE) /* that was said when it began */
        say_warning("%s", incident->text);
}

static void on_note(void *context, const char *text)
{
    (void)context;
    say_note("%s", text);
}

bool reception_start(struct reception_loop *reception, const struct settings *settings,
                     struct pipeline_sink log, struct error *error)
{
    reception->log = log;
    const struct receiver_setup setup = {
        .source = &settings->source,
        .pipeline = &settings->pipeline,
        .reference = &settings->reference,
        .judge = &settings->judge,
        .sink = {on_record, on_incident, reception},
        .notes = {.say = on_note},
        .wait_for_radio = true,
    };
    reception->receiver = receiver_create(&setup, error);
    return reception->receiver != NULL;
}

bool reception_check(const struct settings *settings, struct error *error)
{
    const char *argument = NULL;
    const struct source_driver *driver =
        source_find_driver(settings->source.spec, &argument, error);
    if (driver != &rtlsdr_driver && driver != &rtltcp_driver && driver != &soapy_driver)
        return driver != NULL;
    struct stream stream = radio_asked_stream(&settings->source, SAMPLES_CF32);
    struct pipeline *pipeline = pipeline_create(&stream, &settings->pipeline, &settings->reference,
                                                &settings->judge, (struct pipeline_sink){0}, error);
    if (!pipeline)
        return false;
    pipeline_destroy(pipeline);
    return true;
}

static void say_change(enum source_state before, const struct receiver_status *now)
{
    if (now->state == SOURCE_STATE_AWAY)
        say_error("the radio is away, and will be tried again: %s", now->reason.text);
    else if (now->state == SOURCE_STATE_FAILED)
        say_error("%s", now->reason.text);
    else if (now->state == SOURCE_STATE_ENDED)
        say_note("the source has ended; the log is still served");
    else if (before == SOURCE_STATE_AWAY)
        say_note("the radio is back");
}

bool reception_turn(struct reception_loop *reception)
{
    struct error error; /* the status tells of it too */
    bool running = receiver_turn(reception->receiver, &error) == RECEIVER_RUNNING;
    struct receiver_status status;
    receiver_get_status(reception->receiver, &status);
    if (status.state != reception->state || strcmp(status.reason.text, reception->reason.text) != 0)
        say_change(reception->state, &status);
    reception->state = status.state;
    reception->reason = status.reason;
    if (!running)
        (void)poll(NULL, 0, SOURCE_WAIT_MS);
    bool samples_came = status.pipeline.elapsed_s > reception->elapsed_s;
    reception->elapsed_s = status.pipeline.elapsed_s;
    return samples_came;
}

void reception_stop(struct reception_loop *reception)
{
    if (!reception->receiver)
        return;
    receiver_finish(reception->receiver);
    receiver_destroy(reception->receiver);
}
