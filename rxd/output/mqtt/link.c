/* One connection to the broker, over libmosquitto. */
#include "rxd/output/mqtt/link.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>

#include "rxd/base/utc.h"
#include "rxd/output/mqtt/dial.h"
#include "rxd/output/mqtt/topics.h"
#include "rxd/record/record_json.h"

#define SYSTEM_AUTHORITIES "/etc/ssl/certs"
#define GREETING_TIMEOUT_S 15.0

enum {
    QOS_AT_LEAST_ONCE = 1,
    TURN_MS = 100,
};

struct link {
    struct link_setup setup;
    char site[TOPIC_SITE_SIZE];
    struct mosquitto *client;
    bool accepted;
    int unacknowledged;
    bool failed;
    struct error error; /* the first failure */
};

static void link_fail(struct link *link, const char *cause)
{
    if (!link->failed)
        fail(&link->error, "%s", cause);
    link->failed = true;
}

/* `words` are the library's own. */
static void link_fail_quoting(struct link *link, const char *cause, const char *words)
{
    struct error error;
    fail(&error, "%s (%s)", cause, words);
    link_fail(link, error.text);
}

static void check(struct link *link, int result)
{
    if (result != MOSQ_ERR_SUCCESS)
        link_fail(link, mqtt_result_text(result));
}

static void on_connect(struct mosquitto *client, void *context, int code)
{
    (void)client;
    struct link *link = context;
    link->accepted = code == 0;
    if (!link->accepted)
        link_fail_quoting(link, "it refuses us; check --mqtt-username and the password",
                          mosquitto_connack_string(code));
}

static void on_publish(struct mosquitto *client, void *context, int message_id)
{
    (void)client;
    (void)message_id;
    struct link *link = context;
    link->unacknowledged--;
}

static void on_subscribe(struct mosquitto *client, void *context, int message_id, int count,
                         const int *granted)
{
    (void)client;
    (void)message_id;
    struct link *link = context;
    /* A site that may only publish still does its main work. */
    if (count > 0 && granted[0] > QOS_AT_LEAST_ONCE && link->setup.config->collect)
        link_fail(link, "it does not let us subscribe");
}

/* The acknowledgement is queued by now, but not sent: see make_client(). */
static void on_message(struct mosquitto *client, void *context,
                       const struct mosquitto_message *received)
{
    struct link *link = context;
    char site[TOPIC_SITE_SIZE];
    struct link_message message = {
        .site = site,
        .leaf = topic_split(received->topic, link->setup.config->prefix, site),
        .payload = received->payload ? received->payload : "",
        .size = (size_t)received->payloadlen,
    };
    struct error error;
    if (!link->failed && message.leaf &&
        !link->setup.receive(link->setup.context, &message, &error))
        link_fail(link, error.text);
    if (link->failed)
        shutdown(mosquitto_socket(client), SHUT_RDWR);
}

/* Only here does libmosquitto say what is wrong with a certificate. */
static void on_log(struct mosquitto *client, void *context, int level, const char *text)
{
    (void)client;
    if (level == MOSQ_LOG_ERR)
        link_fail_quoting(context, mqtt_result_text(MOSQ_ERR_TLS), text);
}

/* Without this, OpenSSL would ask the terminal for the passphrase of a key. */
static int give_no_passphrase(char *passphrase, int size, int writing, void *context)
{
    (void)size;
    (void)writing;
    (void)context;
    *passphrase = '\0';
    return 0;
}

static const char *or_null(const char *text)
{
    return *text ? text : NULL;
}

static json_t *make_status(const struct link *link, bool online)
{
    return json_pack("{s:s, s:b}", "site", link->setup.site_name, "online", online);
}

static void set_will(struct link *link)
{
    char topic[TOPIC_SIZE];
    json_t *status = make_status(link, false);
    char *text = json_dumps(status, RECORD_JSON_FLAGS);
    topic_join(link->setup.config->prefix, link->site, TOPIC_STATUS, topic);
    check(link, text ? mosquitto_will_set(link->client, topic, (int)strlen(text), text,
                                          QOS_AT_LEAST_ONCE, true)
                     : MOSQ_ERR_NOMEM);
    free(text);
    json_decref(status);
}

/* The files are read at each attempt, so that a new password or certificate needs no restart. */
static void set_credentials(struct link *link, bool tls)
{
    const struct mqtt_config *config = link->setup.config;
    char *password = NULL;
    struct error error;
    if (*config->password_file) {
        password = mqtt_read_password(config, &error);
        if (!password)
            link_fail(link, error.text);
    }
    check(link, mosquitto_username_pw_set(link->client, or_null(config->username), password));
    free(password);
    if (tls)
        check(link, mosquitto_tls_set(link->client, or_null(config->ca_file),
                                      *config->ca_file ? NULL : SYSTEM_AUTHORITIES,
                                      or_null(config->certificate_file), or_null(config->key_file),
                                      give_no_passphrase));
}

static void make_client(struct link *link, bool tls)
{
    char id[TOPIC_SIZE];
    (void)snprintf(id, sizeof id, "rx406-%s-%s", link->site, link->setup.log_name);
    /* The broker holds a collector's messages while it is away. */
    link->client = mosquitto_new(id, !link->setup.config->collect, link);
    if (!link->client) {
        link_fail(link, "out of memory");
        return;
    }
    /* This makes the library send only from its loop. Otherwise it would acknowledge a record
     * before we had seen it, let alone committed it. */
    check(link, mosquitto_threaded_set(link->client, true));
    check(link, mosquitto_int_option(link->client, MOSQ_OPT_TCP_NODELAY, 1));
    set_will(link);
    set_credentials(link, tls);
}

static void connect_client(struct link *link, const struct broker_address *address)
{
    struct error error;
    if (!dial(link->client, address, link->setup.stopping, &error)) {
        link->client = NULL;
        link_fail(link, error.text);
        return;
    }
    mosquitto_connect_callback_set(link->client, on_connect);
    mosquitto_publish_callback_set(link->client, on_publish);
    mosquitto_subscribe_callback_set(link->client, on_subscribe);
    mosquitto_message_callback_set(link->client, on_message);
    if (address->tls)
        mosquitto_log_callback_set(link->client, on_log);

    double deadline_s = monotonic_s() + GREETING_TIMEOUT_S;
    while (link_turn(link, &error) && !link->accepted)
        if (*link->setup.stopping || monotonic_s() > deadline_s)
            link_fail(link, "it does not answer");
}

struct link *link_open(const struct link_setup *setup, struct error *error)
{
    struct broker_address address;
    if (!broker_address_parse(setup->config->broker, &address, error))
        return NULL;
    struct link *link = calloc(1, sizeof *link);
    if (!link) {
        fail(error, "out of memory");
        return NULL;
    }
    link->setup = *setup;
    topic_escape(setup->site_name, link->site);
    make_client(link, address.tls);
    if (!link->failed)
        connect_client(link, &address);
    link_publish_json(link, NULL, TOPIC_STATUS, make_status(link, true));
    if (!link->failed)
        return link;
    *error = link->error;
    link_close(link);
    return NULL;
}

void link_close(struct link *link)
{
    mosquitto_destroy(link->client);
    free(link);
}

bool link_turn(struct link *link, struct error *error)
{
    if (!link->failed)
        check(link, mosquitto_loop(link->client, TURN_MS, 1));
    if (link->failed)
        *error = link->error;
    return !link->failed;
}

void link_subscribe(struct link *link, const char *site, const char *leaf)
{
    char topic[TOPIC_SIZE];
    topic_join(link->setup.config->prefix, site ? site : link->site, leaf, topic);
    if (!link->failed)
        check(link, mosquitto_subscribe(link->client, NULL, topic, QOS_AT_LEAST_ONCE));
}

void link_publish(struct link *link, const char *site, const char *leaf, const char *text)
{
    if (link->failed)
        return;
    char topic[TOPIC_SIZE];
    topic_join(link->setup.config->prefix, site ? site : link->site, leaf, topic);
    bool retain = strcmp(leaf, TOPIC_STATUS) == 0 || strcmp(leaf, TOPIC_BATCH) == 0;
    link->unacknowledged++;
    check(link, mosquitto_publish(link->client, NULL, topic, (int)strlen(text), text,
                                  QOS_AT_LEAST_ONCE, retain));
}

void link_publish_json(struct link *link, const char *site, const char *leaf, json_t *json)
{
    char *text = json_dumps(json, RECORD_JSON_FLAGS);
    if (text)
        link_publish(link, site, leaf, text);
    else
        link_fail(link, "out of memory");
    free(text);
    json_decref(json);
}

bool link_is_settled(const struct link *link)
{
    return link->unacknowledged == 0;
}
