/* The options of the HTTP server. */
#include "rxd/api/api.h"
#include "rxd/settings/settings.h"

#define FIELD(member) OPTION_FIELD(struct http_config, member)

/* Each connection is an open file, and a process may usually have 1,024. */
enum {
    MOST_CONNECTIONS = 900
};

static const struct option_row rows[] = {
    {.name = "listen",
     .key = "http.listen",
     .type = OPTION_TEXT,
     FIELD(listen),
     .preset = "127.0.0.1:8406",
     .argument = "HOST:PORT",
     .help = "where to serve HTTP; port 0 takes any that is free"},
    {.name = "token-file",
     .key = "http.token_file",
     .type = OPTION_PATH,
     FIELD(token_file),
     .example = "/etc/rx406/token",
     .help = "holds the token that clients must send; make one with: openssl rand -hex 16"},
    {.name = "anonymous-read",
     .key = "http.anonymous_read",
     .type = OPTION_FLAG,
     FIELD(anonymous_read),
     .help = "let anyone read without the token; changes still need it"},
    {.name = "hosts",
     .key = "http.hosts",
     .type = OPTION_TEXT,
     FIELD(hosts),
     .example = "bench.example.org",
     .argument = "NAME,...",
     .help = "names beside localhost that clients may call this server, as through a proxy"},
    {.name = "tls-certificate",
     .key = "http.tls_certificate",
     .type = OPTION_PATH,
     FIELD(tls_certificate_file),
     .example = "/etc/rx406/certificate.pem",
     .help = "serve HTTPS with this certificate and its chain, in PEM form"},
    {.name = "tls-key",
     .key = "http.tls_key",
     .type = OPTION_PATH,
     FIELD(tls_key_file),
     .example = "/etc/rx406/key.pem",
     .help = "the certificate's private key, in PEM form"},
    {.key = "http.max_connections",
     .type = OPTION_INTEGER,
     FIELD(max_connections),
     .min = 1,
     .max = MOST_CONNECTIONS,
     .preset = "512",
     .help = "connections at once; more are closed"},
    {.key = "http.max_connections_per_address",
     .type = OPTION_INTEGER,
     FIELD(max_connections_per_address),
     .min = 1,
     .max = MOST_CONNECTIONS,
     .preset = "384",
     .help = "connections at once from one address"},
    {.key = "http.max_streams",
     .type = OPTION_INTEGER,
     FIELD(max_streams),
     .min = 1,
     .max = MOST_CONNECTIONS,
     .preset = "256",
     .help = "event streams at once; more get 503"},
    {.key = "http.idle_timeout_s",
     .type = OPTION_INTEGER,
     FIELD(idle_timeout_s),
     .min = 1,
     .max = 3600,
     .preset = "30",
     .help = "seconds after which a connection that neither sends nor reads is closed"},
    {0},
};

static bool check(const void *config, struct error *error)
{
    return http_config_check(config, error);
}

const struct option_group http_options = {.title = "HTTP", .rows = rows, .check = check};
