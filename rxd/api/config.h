/* From the settings, and the files that they name, to the web server's configuration. */
#pragma once

#include "rxd/api/api.h"
#include "web/server.h"

/* Each is NULL where no file is named. */
struct secrets {
    char *token;
    char *certificate_pem;
    char *key_pem;
};

/* `secrets` must be released even when this fails. */
bool secrets_read(struct secrets *secrets, const struct http_config *config, struct error *error);
void secrets_release(struct secrets *secrets);

/* It points into both arguments, and has no routes or files yet. */
struct web_config web_config_of(const struct http_config *config, const struct secrets *secrets);
