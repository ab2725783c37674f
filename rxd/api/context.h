/* What the handlers share. Each gets it as its `context`. */
#pragma once

#include <pthread.h>

#include "rxd/api/api.h"
#include "rxd/api/config.h"
#include "rxd/api/waterfall.h"
#include "rxd/log/log.h"
#include "web/server.h"

struct api {
    struct api_parts parts;
    struct secrets secrets;
    struct web_server *server;
    struct log_listener listener;
    pthread_mutex_t reporting; /* a report holds a whole run in memory, so they take turns */
    struct waterfall waterfall;
    int64_t started_us;
    double started_s; /* these two on the monotonic clock */
    _Atomic double turned_s;
};
