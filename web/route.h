/* The route table. Its rows drive dispatch, the checking of queries and the OpenAPI description. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

#include "web/query.h"

struct web_request;

/* What a client must be allowed, to use a route. Each level includes those before it. */
enum web_permission {
    WEB_ANYONE,
    WEB_READ,
    WEB_CHANGE,
};

/* A table of routes ends with one that has no method. */
struct web_route {
    const char *method; /* a GET route answers HEAD too */
    const char *path;   /* one segment may be a {placeholder}: the request's subject */
    enum web_permission needs;
    /* Runs in the connection's own thread, and answers through web/reply.h or web/stream.h. */
    void (*handle)(struct web_request *request, void *context);
    const struct web_parameter *parameters;

    const char *summary;
    const char *body_schema;        /* the JSON that it takes, if any */
    const char *reply_schema;       /* the JSON that it gives, if any */
    const char *const *other_types; /* other media types that it gives; ends with NULL */
    bool creates;                   /* it succeeds with 201 */
    bool reports_health;            /* its 503 carries `reply_schema` too */
};

struct route_match {
    const struct web_route *route; /* NULL if none fits */
    const char *subject;           /* within the path, so not terminated */
    size_t subject_length;
    char allowed[64]; /* when none fits: the methods that the path does take */
};

struct route_match route_find(const struct web_route *routes, const char *method, const char *path);
