/* The MQTT settings, and what can be wrong with them. */
#include "rxd/output/mqtt/config.h"

#include <errno.h>
#include <mosquitto.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <unistd.h>

#include "rxd/base/text_file.h"

#define HOST_CHARACTERS "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789.-_"

enum {
    MQTT_PORT = 1883,
    MQTT_TLS_PORT = 8883,
    PASSWORD_FILE_LIMIT = 4096,
};

static bool skip_prefix(const char **text, const char *prefix)
{
    bool found = strncasecmp(*text, prefix, strlen(prefix)) == 0;
    if (found)
        *text += strlen(prefix);
    return found;
}

bool broker_address_parse(const char *text, struct broker_address *address, struct error *error)
{
    /* The text is not repeated here, since it may hold a password. */
    if (strchr(text, '@'))
        return fail(error, "the broker's address takes no name or password; give them with "
                           "--mqtt-username and --mqtt-password-file");
    const char *rest = text;
    address->tls = skip_prefix(&rest, "mqtts://");
    if (!address->tls)
        skip_prefix(&rest, "mqtt://");

    bool bracketed = skip_prefix(&rest, "[");
    int length = (int)strspn(rest, bracketed ? HOST_CHARACTERS ":%" : HOST_CHARACTERS);
    (void)snprintf(address->host, sizeof address->host, "%.*s", length, rest);
    rest += length;
    bool ok = length > 0 && (!bracketed || skip_prefix(&rest, "]"));

    long port = address->tls ? MQTT_TLS_PORT : MQTT_PORT;
    if (skip_prefix(&rest, ":")) {
        char *end = NULL;
        port = strtol(rest, &end, 10);
        rest = end;
    }
    skip_prefix(&rest, "/");
    if (!ok || *rest || port < 1 || port > UINT16_MAX)
        return fail(error,
                    "\"%s\" is not a broker's address; write mqtt://HOST[:PORT], or for TLS "
                    "mqtts://HOST[:PORT]",
                    text);
    address->port = (int)port;
    return true;
}

char *mqtt_read_password(const struct mqtt_config *config, struct error *error)
{
    char *password = text_read_file(config->password_file, PASSWORD_FILE_LIMIT, error);
    if (!password)
        return NULL;
    size_t start = strspn(password, "\n");
    size_t length = strcspn(password + start, "\n");
    memmove(password, password + start, length);
    password[length] = '\0';
    if (length > 0)
        return password;
    fail(error, "%s is empty; put the broker's password on its first line", config->password_file);
    free(password);
    return NULL;
}

static bool check_prefix(const char *prefix, struct error *error)
{
    size_t length = strlen(prefix);
    if (length == 0 || strpbrk(prefix, "+#") || *prefix == '$' || prefix[length - 1] == '/' ||
        mosquitto_validate_utf8(prefix, (int)length) != MOSQ_ERR_SUCCESS)
        return fail(error,
                    "\"%s\" cannot start a topic; give --mqtt-prefix a name such as lab/rx406, "
                    "with no + or #, no $ at its start and no / at its end",
                    prefix);
    return true;
}

static bool check_password(const struct mqtt_config *config, struct error *error)
{
    if (!*config->password_file)
        return true;
    if (!*config->username)
        return fail(error, "an MQTT password needs a name; give --mqtt-username too");
    char *password = mqtt_read_password(config, error);
    bool ok = password != NULL;
    free(password);
    return ok;
}

static bool check_tls(const struct mqtt_config *config, bool tls, struct error *error)
{
    const char *files[] = {config->ca_file, config->certificate_file, config->key_file};
    for (size_t i = 0; i < sizeof files / sizeof *files; i++) {
        if (*files[i] && !tls)
            return fail(error, "%s is for TLS; start the broker's address with mqtts://", files[i]);
        if (*files[i] && access(files[i], R_OK) != 0)
            return fail(error, "cannot read %s: %s; check its name and permissions", files[i],
                        strerror(errno));
    }
    if (!*config->certificate_file != !*config->key_file)
        return fail(error, "--mqtt-certificate and --mqtt-key go together; give both or neither");
    return true;
}

bool mqtt_config_check(const struct mqtt_config *config, struct error *error)
{
    if (!*config->broker)
        return !config->collect || fail(error, "--mqtt-collect needs a broker; give --mqtt too");
    struct broker_address address = {0};
    return broker_address_parse(config->broker, &address, error) &&
           check_prefix(config->prefix, error) && check_password(config, error) &&
           check_tls(config, address.tls, error);
}
