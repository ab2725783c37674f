/*
 * Dialling, in a thread that can be left behind. libmosquitto's asynchronous connect would still
 * block on the name, and tries only the first of its addresses.
 */
#include "rxd/output/mqtt/dial.h"

#include <errno.h>
#include <poll.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>

enum {
    KEEPALIVE_S = 30,
    CHECK_INTERVAL_MS = 5,
};

struct attempt {
    struct mosquitto *client;
    struct broker_address address;
    bool connected;
    struct error error;
    atomic_bool one_has_left; /* the second of the two threads to leave frees it */
};

const char *mqtt_result_text(int result)
{
    switch (result) {
    case MOSQ_ERR_ERRNO:
        return strerror(errno);
    case MOSQ_ERR_EAI:
        return "its name is not known";
    case MOSQ_ERR_TLS:
        return "TLS failed; check that --mqtt-ca vouches for the broker under this very name, "
               "and any --mqtt-certificate and --mqtt-key";
    case MOSQ_ERR_CONN_LOST:
        return "it closed the connection; if that recurs, check whether its port is for mqtt:// or "
               "mqtts://";
    case MOSQ_ERR_KEEPALIVE:
        return "it has gone silent";
    default:
        return mosquitto_strerror(result);
    }
}

static void *connect_client(void *context)
{
    struct attempt *attempt = context;
    int result = mosquitto_connect(attempt->client, attempt->address.host, attempt->address.port,
                                   KEEPALIVE_S);
    attempt->connected =
        result == MOSQ_ERR_SUCCESS || fail(&attempt->error, "%s", mqtt_result_text(result));
    if (atomic_exchange(&attempt->one_has_left, true)) {
        mosquitto_destroy(attempt->client);
        free(attempt);
    }
    return NULL;
}

bool dial(struct mosquitto *client, const struct broker_address *address,
          const atomic_bool *stopping, struct error *error)
{
    struct attempt *attempt = malloc(sizeof *attempt);
    if (attempt)
        *attempt = (struct attempt){.client = client, .address = *address};
    pthread_t thread;
    if (!attempt || pthread_create(&thread, NULL, connect_client, attempt) != 0) {
        mosquitto_destroy(client);
        free(attempt);
        return fail(error, "out of memory");
    }

    while (!attempt->one_has_left && !*stopping)
        poll(NULL, 0, CHECK_INTERVAL_MS);
    if (!atomic_exchange(&attempt->one_has_left, true)) {
        pthread_detach(thread);
        return fail(error, "the daemon is stopping");
    }
    pthread_join(thread, NULL);
    bool connected = attempt->connected;
    if (!connected) {
        *error = attempt->error;
        mosquitto_destroy(client);
    }
    free(attempt);
    return connected;
}
