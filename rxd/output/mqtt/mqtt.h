/* The thread that keeps a link to the broker, for the publisher and the collector. */
#pragma once

#include "rxd/output/output.h"
#include "rxd/output/worker.h"
#include "rxd/record/record.h"

/* Start with zeros, and end with worker_stop(). */
struct mqtt {
    struct worker worker;
    const struct mqtt_config *config; /* NULL with no broker */
    char site_name[RECORD_SITE_SIZE];
    _Atomic uint64_t published;
    _Atomic uint64_t collected;
    _Atomic uint64_t rejected;

    pthread_mutex_t mutex; /* guards the rest */
    bool connected;
    struct error problem;
};

/* `config` must outlive it. With no broker, no thread is started. */
bool mqtt_start(struct mqtt *mqtt, const struct mqtt_config *config, const char *site_name,
                struct log *log, struct error *error);

void mqtt_get_status(struct mqtt *mqtt, struct mqtt_status *status);
