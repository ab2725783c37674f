/* Connecting to the broker, again and again for ever. */
#include "rxd/output/mqtt/mqtt.h"

#include <math.h>
#include <mosquitto.h>
#include <string.h>
#include <unistd.h>

#include "rxd/base/diagnostics.h"
#include "rxd/base/text.h"
#include "rxd/base/utc.h"
#include "rxd/output/mqtt/collector.h"
#include "rxd/output/mqtt/publisher.h"
#include "rxd/output/mqtt/topics.h"

#define FIRST_RETRY_S 0.25
#define MAX_RETRY_S   15.0

struct session {
    bool collects;
    struct publisher publisher;
    struct collector collector;
};

static bool receive(void *context, const struct link_message *message, struct error *error)
{
    struct session *session = context;
    if (strcmp(message->leaf, TOPIC_RESEND) == 0)
        publisher_receive(&session->publisher, message);
    return !session->collects || collector_receive(&session->collector, message, error);
}

/* NULL means connected. */
static void set_problem(struct mqtt *mqtt, const struct error *problem)
{
    worker_tell(&mqtt->worker, problem);
    pthread_mutex_lock(&mqtt->mutex);
    mqtt->connected = !problem;
    mqtt->problem = mqtt->worker.trouble;
    pthread_mutex_unlock(&mqtt->mutex);
}

/* Returns at a stop, or with the reason why the link has ended. */
static void serve(struct mqtt *mqtt, struct session *session, struct link *link,
                  struct error *error)
{
    set_problem(mqtt, NULL);
    say_note("connected to the MQTT broker %s", mqtt->config->broker);
    session->publisher.link = link;
    session->collector.link = link;
    if (session->collects)
        collector_begin(&session->collector);
    if (!publisher_begin(&session->publisher, error))
        return;
    while (!worker_is_stopping(&mqtt->worker) && link_turn(link, error) &&
           publisher_turn(&session->publisher, worker_wait(&mqtt->worker, 0), error))
        collector_turn(&session->collector);
}

static void hold_session(struct mqtt *mqtt, struct error *error)
{
    struct log *log = mqtt->worker.log;
    struct session session = {
        .collects = mqtt->config->collect,
        .publisher = {.log = log, .published = &mqtt->published},
        .collector = {.log = log, .collected = &mqtt->collected, .rejected = &mqtt->rejected},
    };
    struct link_setup setup = {
        .config = mqtt->config,
        .site_name = mqtt->site_name,
        .log_name = log_name(log),
        .stopping = &mqtt->worker.stopping,
        .receive = receive,
        .context = &session,
    };
    struct link *link = link_open(&setup, error);
    if (link) {
        serve(mqtt, &session, link, error);
        link_close(link);
    }
    collector_end(&session.collector);
}

static void *work(void *context)
{
    struct mqtt *mqtt = context;
    double retry_s = FIRST_RETRY_S;
    while (!worker_is_stopping(&mqtt->worker)) {
        double start_s = monotonic_s();
        struct error error;
        hold_session(mqtt, &error);
        if (worker_is_stopping(&mqtt->worker))
            break;
        fail_at(&error, "records wait in the log for the MQTT broker %s", mqtt->config->broker);
        set_problem(mqtt, &error);

        /* A link that ends as soon as it is made counts as one more failure. */
        if (monotonic_s() - start_s > retry_s)
            retry_s = FIRST_RETRY_S;
        worker_sleep(&mqtt->worker, retry_s);
        retry_s = fmin(2 * retry_s, MAX_RETRY_S);
    }
    return NULL;
}

bool mqtt_start(struct mqtt *mqtt, const struct mqtt_config *config, const char *site_name,
                struct log *log, struct error *error)
{
    pthread_mutex_init(&mqtt->mutex, NULL);
    if (!*config->broker)
        return true;
    mqtt->config = config;
    text_copy(mqtt->site_name, sizeof mqtt->site_name, site_name);
    if (!*site_name && gethostname(mqtt->site_name, sizeof mqtt->site_name - 1) != 0)
        return fail(error, "MQTT needs a name for this site; give --site");
    fail(&mqtt->problem, "not yet connected");
    int result = mosquitto_lib_init();
    if (result != MOSQ_ERR_SUCCESS)
        return fail(error, "cannot start MQTT: %s", mosquitto_strerror(result));
    return worker_start(&mqtt->worker, log, work, mqtt, error);
}

void mqtt_get_status(struct mqtt *mqtt, struct mqtt_status *status)
{
    pthread_mutex_lock(&mqtt->mutex);
    *status = (struct mqtt_status){
        .enabled = mqtt->config != NULL,
        .connected = mqtt->connected,
        .problem = mqtt->problem,
        .published = mqtt->published,
        .collected = mqtt->collected,
        .rejected = mqtt->rejected,
    };
    pthread_mutex_unlock(&mqtt->mutex);
}
