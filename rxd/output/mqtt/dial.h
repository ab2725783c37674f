/* The part of connecting that blocks: looking up the broker's name, and reaching it. */
#pragma once

#include <mosquitto.h>
#include <stdatomic.h>

#include "rxd/output/mqtt/config.h"

/*
 * Returns as soon as `stopping` is set, though the attempt may go on. So on failure it takes over
 * `client`, whose callbacks must not be set yet.
 */
bool dial(struct mosquitto *client, const struct broker_address *address,
          const atomic_bool *stopping, struct error *error);

/* A result of libmosquitto's in words. Call it before errno can change. */
const char *mqtt_result_text(int result);
