/* One HTTP request, as a route's handler sees it. */
#pragma once

#include <jansson.h>
#include <microhttpd.h>

#include "web/access.h"
#include "web/query.h"

enum {
    WEB_MAX_BODY_BYTES = 16384
};

struct web_request {
    /* For handlers. These last until the reply has been made, not while it streams. */
    struct query query; /* already checked against the route's parameters */
    char *subject;      /* what stood for the path's {placeholder} */
    json_t *body;       /* a JSON object, empty if none was sent; NULL for GET */

    /* For web/ alone. */
    const struct web_site *site;
    struct MHD_Connection *connection;
    const struct web_route *route;
    bool is_head;
    enum access_credential credential;
    char *target;
    char *upload;
    size_t upload_length;
    size_t upload_size; /* as announced */
    unsigned status;
    struct MHD_Response *response;
};

/* What all the requests to one server share. */
struct web_site {
    struct access_policy policy;
    const struct web_route *routes;
    void *context;
    const struct web_file *files;
    struct web_streams *streams;
    char cookie_name[16];
    bool tls;
};

/* NULL if the header was not sent. */
const char *web_header(const struct web_request *request, const char *name);

/* The steps of a request's life, which the server takes. */
struct web_request *request_create(const struct web_site *site, struct MHD_Connection *connection,
                                   const char *target);
/* Looks at the headers. If they settle the matter, it makes the reply. */
void request_admit(struct web_request *request, const char *method);
void request_receive(struct web_request *request, const char *data, size_t size);
/* With the whole body in, makes the reply. */
void request_answer(struct web_request *request);
void request_destroy(struct web_request *request);
