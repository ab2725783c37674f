/* An HTTP server with a route table, limits, a token, TLS and event streams. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

#include "web/files.h"
#include "web/problem.h"
#include "web/route.h"

enum {
    WEB_MIN_TOKEN_LENGTH = 16,
    WEB_STATUS_CLASSES = 6,
};

/* What it points to must outlast the server. */
struct web_config {
    const char *listen;              /* HOST:PORT; port 0 takes any that is free */
    const char *token;               /* "" for none */
    bool anonymous_read;             /* reading needs no token */
    const char *hosts;               /* more names for the Host header, between commas or spaces */
    const char *tls_certificate_pem; /* both NULL for plain HTTP */
    const char *tls_key_pem;

    int max_connections;
    int max_connections_per_address;
    int max_streams;
    int idle_timeout_s;

    const struct web_route *routes;
    void *context; /* for their handlers */
    const struct web_file *files;
};

struct web_statistics {
    int connections;
    int streams;
    uint64_t replies[WEB_STATUS_CLASSES]; /* by the first digit of the status */
};

struct web_server;

/* Finds what would keep the server from starting, short of opening its port. */
bool web_check(const struct web_config *config, struct web_problem *problem);

/* Opens the port; clients wait there until web_start(). NULL on failure. */
struct web_server *web_create(const struct web_config *config, struct web_problem *problem);
bool web_start(struct web_server *server, struct web_problem *problem);

/* Closes every connection, and waits for the handlers that are running. */
void web_destroy(struct web_server *server);

/* Such as "http://127.0.0.1:8406". */
const char *web_url(const struct web_server *server);

/* Tells the event streams that there may be news. Any thread may call it. */
void web_wake(struct web_server *server);

struct web_statistics web_get_statistics(struct web_server *server);
