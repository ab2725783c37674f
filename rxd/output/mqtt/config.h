/* Reading and checking the MQTT settings. */
#pragma once

#include "rxd/output/output.h"

struct broker_address {
    char host[MQTT_TEXT_SIZE];
    int port;
    bool tls;
};

/* Takes mqtt://HOST[:PORT], mqtts://HOST[:PORT] or HOST[:PORT], with IPv6 in brackets. */
bool broker_address_parse(const char *text, struct broker_address *address, struct error *error);

/* Gives the first line of the password file, for the caller to free, or NULL on failure. */
char *mqtt_read_password(const struct mqtt_config *config, struct error *error);

bool mqtt_config_check(const struct mqtt_config *config, struct error *error);
