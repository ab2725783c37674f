/* From the settings, and the files that they name, to the web server's configuration. */
#include "rxd/api/config.h"

#include <stdlib.h>
#include <string.h>

#include "rxd/base/text.h"
#include "rxd/base/text_file.h"

enum {
    TOKEN_FILE_LIMIT = 1024,
    PEM_FILE_LIMIT = 256 * 1024,
};

static bool read_if_named(const char *what, const char *path, size_t limit, char **text,
                          struct error *error)
{
    if (!*path)
        return true;
    *text = text_read_file(path, limit, error);
    return *text || fail_at(error, "%s", what);
}

static bool trim_token(char *token, const char *path, struct error *error)
{
    const char *trimmed = text_trim(token);
    memmove(token, trimmed, strlen(trimmed) + 1);
    return *token ||
           fail(error, "the token file %s is empty; fill it with: openssl rand -hex 16", path);
}

bool secrets_read(struct secrets *secrets, const struct http_config *config, struct error *error)
{
    *secrets = (struct secrets){0};
    if (!*config->tls_certificate_file != !*config->tls_key_file)
        return fail(error, "TLS needs a certificate and its key; give both --tls-certificate and "
                           "--tls-key, or neither");
    return read_if_named("the TLS certificate", config->tls_certificate_file, PEM_FILE_LIMIT,
                         &secrets->certificate_pem, error) &&
           read_if_named("the TLS key", config->tls_key_file, PEM_FILE_LIMIT, &secrets->key_pem,
                         error) &&
           read_if_named("the token", config->token_file, TOKEN_FILE_LIMIT, &secrets->token,
                         error) &&
           (!secrets->token || trim_token(secrets->token, config->token_file, error));
}

void secrets_release(struct secrets *secrets)
{
    free(secrets->token);
    free(secrets->certificate_pem);
    free(secrets->key_pem);
}

struct web_config web_config_of(const struct http_config *config, const struct secrets *secrets)
{
    return (struct web_config){
        .listen = config->listen,
        .token = secrets->token ? secrets->token : "",
        .anonymous_read = config->anonymous_read,
        .hosts = config->hosts,
        .tls_certificate_pem = secrets->certificate_pem,
        .tls_key_pem = secrets->key_pem,
        .max_connections = config->max_connections,
        .max_connections_per_address = config->max_connections_per_address,
        .max_streams = config->max_streams,
        .idle_timeout_s = config->idle_timeout_s,
    };
}

bool http_config_check(const struct http_config *config, struct error *error)
{
    struct secrets secrets;
    bool good = secrets_read(&secrets, config, error);
    if (good) {
        struct web_config web = web_config_of(config, &secrets);
        struct web_problem problem;
        good = web_check(&web, &problem) || fail(error, "%s", problem.text);
    }
    secrets_release(&secrets);
    return good;
}
