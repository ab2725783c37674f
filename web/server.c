/*
 * The server, on libmicrohttpd. Each connection has its own thread, so that a slow handler or a
 * stalled client delays nobody else.
 */
#include "web/server.h"

#include <ctype.h>
#include <gnutls/gnutls.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <unistd.h>

#include "web/address.h"
#include "web/reply.h"
#include "web/stream.h"

enum {
    CONNECTION_MEMORY_BYTES = 32768, /* which bounds a request's headers */
    THREAD_STACK_BYTES = 1 << 20,    /* 512 of the usual 8 MiB would not fit a 32-bit computer */
    MAX_HEARTBEAT_MS = 15000,
    NICENESS = 10,
};

static const char tls_priorities[] = "NORMAL:-VERS-TLS1.0:-VERS-TLS1.1";

/* Every reply has these, unless its handler gave its own. */
static const struct {
    const char *name;
    const char *value;
} standard_headers[] = {
    {"Cache-Control", "no-store"},
    {"Content-Security-Policy", "default-src 'none'; frame-ancestors 'none'"},
    {"Cross-Origin-Resource-Policy", "same-origin"},
    {"Referrer-Policy", "same-origin"},
    {"X-Content-Type-Options", "nosniff"},
};

struct web_server {
    struct web_config config;
    struct web_site site;
    int listener; /* -1 once libmicrohttpd owns it */
    struct MHD_Daemon *daemon;
    char url[ADDRESS_TEXT_SIZE + 16];
    atomic_int connections;
    atomic_ulong replies[WEB_STATUS_CLASSES];
};

static bool check_token(const char *token, struct web_problem *problem)
{
    for (const char *letter = token; *letter; letter++)
        if (!isgraph((unsigned char)*letter))
            return web_fail(problem, "the token holds a space, a line break or a character beyond "
                                     "ASCII; make one with: openssl rand -hex 16");
    if (*token && strlen(token) < WEB_MIN_TOKEN_LENGTH)
        return web_fail(problem,
                        "a token of fewer than %d characters can be guessed; make one with: "
                        "openssl rand -hex 16",
                        WEB_MIN_TOKEN_LENGTH);
    return true;
}

static gnutls_datum_t datum_of(const char *text)
{
    return (gnutls_datum_t){(unsigned char *)text, (unsigned)strlen(text)};
}

/* libmicrohttpd would only say that it failed. */
static bool check_tls(const struct web_config *config, struct web_problem *problem)
{
    if (!config->tls_certificate_pem)
        return true;
    gnutls_datum_t certificate = datum_of(config->tls_certificate_pem);
    gnutls_datum_t key = datum_of(config->tls_key_pem);
    gnutls_certificate_credentials_t credentials = NULL;
    int result = gnutls_certificate_allocate_credentials(&credentials);
    if (result >= 0) {
        result = gnutls_certificate_set_x509_key_mem(credentials, &certificate, &key,
                                                     GNUTLS_X509_FMT_PEM);
        gnutls_certificate_free_credentials(credentials);
    }
    return result >= 0 || web_fail(problem,
                                   "cannot use the TLS certificate and key (%s); give a matching "
                                   "pair in PEM form, the key without a password",
                                   gnutls_strerror(result));
}

static bool check(const struct web_config *config, struct address *address,
                  struct web_problem *problem)
{
    if (!address_read(address, config->listen, problem) || !check_token(config->token, problem))
        return false;
    if (!address_is_loopback(address) && !*config->token && !config->anonymous_read)
        return web_fail(problem,
                        "other computers can reach %s; give a token with --token-file, or let "
                        "anyone read with --anonymous-read",
                        config->listen);
    return check_tls(config, problem);
}

bool web_check(const struct web_config *config, struct web_problem *problem)
{
    struct address address;
    return check(config, &address, problem);
}

static void describe_site(struct web_server *server, const struct address *address)
{
    const struct web_config *config = &server->config;
    struct web_site *site = &server->site;
    site->policy = (struct access_policy){.loopback = address_is_loopback(address),
                                          .token = config->token,
                                          .anonymous_read = config->anonymous_read,
                                          .hosts = config->hosts};
    site->routes = config->routes;
    site->context = config->context;
    site->files = config->files;
    site->tls = config->tls_certificate_pem != NULL;
    /* Browsers share a host's cookies among its ports, and one host may run several servers. */
    (void)snprintf(site->cookie_name, sizeof site->cookie_name, "session_%d",
                   address_port(address));
    char text[ADDRESS_TEXT_SIZE];
    address_format(address, text);
    (void)snprintf(server->url, sizeof server->url, "%s://%s", site->tls ? "https" : "http", text);
}

struct web_server *web_create(const struct web_config *config, struct web_problem *problem)
{
    struct address address;
    if (!check(config, &address, problem))
        return NULL;
    /* A quiet event stream must speak before it would count as idle. */
    int heartbeat_ms = config->idle_timeout_s * 1000 / 3;
    struct web_streams *streams = web_streams_create(
        config->max_streams, heartbeat_ms < MAX_HEARTBEAT_MS ? heartbeat_ms : MAX_HEARTBEAT_MS);
    struct web_server *server = streams ? calloc(1, sizeof *server) : NULL;
    if (!server) {
        web_streams_destroy(streams);
        web_fail(problem, "out of memory");
        return NULL;
    }
    server->config = *config;
    server->site.streams = streams;
    server->listener = address_listen(&address, problem);
    if (server->listener < 0) {
        web_destroy(server);
        return NULL;
    }
    describe_site(server, &address);
    return server;
}

static void on_connection(void *context, struct MHD_Connection *connection, void **state,
                          enum MHD_ConnectionNotificationCode code)
{
    (void)connection;
    (void)state;
    struct web_server *server = context;
    server->connections += code == MHD_CONNECTION_NOTIFY_STARTED ? 1 : -1;
}

/* Only this call sees the target as it was sent. What it returns becomes the request's state. */
static void *on_target(void *context, const char *target, struct MHD_Connection *connection)
{
    struct web_server *server = context;
    /* On Linux this touches the calling thread alone: the program's other work comes first. */
    (void)setpriority(PRIO_PROCESS, 0, NICENESS);
    return request_create(&server->site, connection, target ? target : "");
}

static enum MHD_Result send_reply(struct web_server *server, struct web_request *request)
{
    if (!request->response)
        return MHD_NO;
    for (size_t i = 0; i < sizeof standard_headers / sizeof *standard_headers; i++)
        if (!MHD_get_response_header(request->response, standard_headers[i].name))
            web_reply_header(request, standard_headers[i].name, "%s", standard_headers[i].value);
    server->replies[request->status / 100]++;
    return MHD_queue_response(request->connection, request->status, request->response);
}

/* Called once with the headers, then with each part of the body, then once with nothing. */
static enum MHD_Result on_request(void *context, struct MHD_Connection *connection, const char *url,
                                  const char *method, const char *version, const char *data,
                                  size_t *size, void **state)
{
    (void)connection;
    (void)url;
    (void)version;
    struct web_request *request = *state;
    if (!request)
        return MHD_NO;
    if (!request->upload) {
        request_admit(request, method);
        return request->upload ? MHD_YES : send_reply(context, request);
    }
    if (*size > 0) {
        request_receive(request, data, *size);
        *size = 0;
        return MHD_YES;
    }
    request_answer(request);
    return send_reply(context, request);
}

static void on_completed(void *context, struct MHD_Connection *connection, void **state,
                         enum MHD_RequestTerminationCode code)
{
    (void)context;
    (void)connection;
    (void)code;
    request_destroy(*state);
    *state = NULL;
}

bool web_start(struct web_server *server, struct web_problem *problem)
{
    const struct web_config *config = &server->config;
    struct MHD_OptionItem options[] = {
        {MHD_OPTION_LISTEN_SOCKET, server->listener, NULL},
        {MHD_OPTION_CONNECTION_LIMIT, config->max_connections, NULL},
        {MHD_OPTION_PER_IP_CONNECTION_LIMIT, config->max_connections_per_address, NULL},
        {MHD_OPTION_CONNECTION_TIMEOUT, config->idle_timeout_s, NULL},
        {MHD_OPTION_CONNECTION_MEMORY_LIMIT, CONNECTION_MEMORY_BYTES, NULL},
        {MHD_OPTION_THREAD_STACK_SIZE, THREAD_STACK_BYTES, NULL},
        {MHD_OPTION_NOTIFY_CONNECTION, (intptr_t)on_connection, server},
        {MHD_OPTION_URI_LOG_CALLBACK, (intptr_t)on_target, server},
        {MHD_OPTION_NOTIFY_COMPLETED, (intptr_t)on_completed, NULL},
        {server->site.tls ? MHD_OPTION_HTTPS_PRIORITIES : MHD_OPTION_END, 0,
         (void *)tls_priorities},
        {MHD_OPTION_HTTPS_MEM_CERT, 0, (void *)config->tls_certificate_pem},
        {MHD_OPTION_HTTPS_MEM_KEY, 0, (void *)config->tls_key_pem},
        {MHD_OPTION_END, 0, NULL},
    };
    unsigned flags = MHD_USE_THREAD_PER_CONNECTION | MHD_USE_POLL_INTERNAL_THREAD | MHD_USE_ITC |
                     (server->site.tls ? MHD_USE_TLS : 0);
    server->daemon = MHD_start_daemon(flags, 0, NULL, NULL, on_request, server, MHD_OPTION_ARRAY,
                                      options, MHD_OPTION_END);
    if (!server->daemon)
        return web_fail(problem,
                        "cannot start the HTTP server on %s; check the limits on threads "
                        "and open files",
                        server->url);
    server->listener = -1;
    return true;
}

void web_destroy(struct web_server *server)
{
    if (!server)
        return;
    web_streams_close(server->site.streams);
    if (server->daemon)
        MHD_stop_daemon(server->daemon);
    if (server->listener >= 0)
        close(server->listener);
    web_streams_destroy(server->site.streams);
    free(server);
}

const char *web_url(const struct web_server *server)
{
    return server->url;
}

void web_wake(struct web_server *server)
{
    web_streams_wake(server->site.streams);
}

struct web_statistics web_get_statistics(struct web_server *server)
{
    struct web_statistics statistics = {.connections = server->connections,
                                        .streams = web_streams_count(server->site.streams)};
    for (int i = 0; i < WEB_STATUS_CLASSES; i++)
        statistics.replies[i] = server->replies[i];
    return statistics;
}
