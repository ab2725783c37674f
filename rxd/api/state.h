/* The daemon at one moment. Status, health and metrics all tell of this. */
#pragma once

#include <jansson.h>

#include "rxd/log/writer.h"
#include "rxd/output/output.h"
#include "rxd/pipeline/receiver.h"
#include "web/server.h"

struct api;

struct state {
    const struct settings *settings;
    int64_t started_us;
    double uptime_s;
    double since_turn_s;
    struct receiver_status receiver;
    struct log_health log;
    struct output_status outputs;
    struct web_statistics http;
};

void state_take(struct api *api, struct state *state);

/* The reply to /api/v1/status, but for what must be read from the log. NULL without memory. */
json_t *state_to_json(const struct state *state);
