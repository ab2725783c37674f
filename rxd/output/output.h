/*
 * What the daemon tells the world beside HTTP: alerts, hooks and MQTT. Each has a thread that
 * follows the log from a saved place, so none holds up reception or loses a record.
 */
#pragma once

#include <limits.h>
#include <stdbool.h>
#include <stdint.h>

#include "rxd/base/error.h"
#include "rxd/log/log.h"
#include "rxd/record/record.h"

enum {
    MQTT_TEXT_SIZE = 256
};

struct alert_config {
    bool simulated; /* simulated records count too, for alerts and hooks */
    bool replayed;  /* so do those from files */
};

/* Here and below, an empty text leaves a thing off. */
struct hook_config {
    char on_alert[PATH_MAX];
    char on_failure[PATH_MAX];
    double timeout_s;
};

struct mqtt_config {
    char broker[MQTT_TEXT_SIZE]; /* mqtt://HOST[:PORT] or mqtts://HOST[:PORT] */
    char prefix[MQTT_TEXT_SIZE]; /* of every topic */
    char username[MQTT_TEXT_SIZE];
    char password_file[PATH_MAX];
    char ca_file[PATH_MAX]; /* the system's authorities if empty */
    char certificate_file[PATH_MAX];
    char key_file[PATH_MAX];
    bool collect; /* keeps every other site's records too */
};

struct output_config {
    struct alert_config alerts;
    struct hook_config hooks;
    struct mqtt_config mqtt;
};

struct mqtt_status {
    bool enabled;
    bool connected;
    struct error problem; /* why it is not connected */
    uint64_t published;   /* records and incidents that the broker has acknowledged */
    uint64_t collected;   /* records kept from other sites */
    uint64_t rejected;    /* messages that were no records */
};

/* Counts are since the start. */
struct output_status {
    uint64_t alerts;
    uint64_t hooks_run;
    uint64_t hooks_failed;
    struct mqtt_status mqtt;
};

struct outputs;

/*
 * Call it before reception starts. `log` must be owned, and outlive the outputs. Returns NULL, with
 * the reason in `error`, on failure.
 */
struct outputs *outputs_create(const struct output_config *config, const char *site,
                               struct log *log, struct error *error);
void outputs_destroy(struct outputs *outputs);

/* Raises any alert that a record calls for while the log fails. `context` is the outputs. */
void outputs_hear_unlogged(void *context, const struct record *record);

/* Any thread may call it. */
void outputs_get_status(struct outputs *outputs, struct output_status *status);
