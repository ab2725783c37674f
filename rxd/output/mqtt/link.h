/*
 * One connection to the broker, driven from one thread. It is never mended: after any failure the
 * caller makes another. libmosquitto's own retry gives up after some errors, and its own queue has
 * no limit.
 */
#pragma once

#include <jansson.h>
#include <stdatomic.h>
#include <stddef.h>

#include "rxd/output/output.h"

struct link_message {
    const char *site; /* as in the topic */
    const char *leaf;
    const char *payload;
    size_t size;
};

/* What it points to must outlive the link. */
struct link_setup {
    const struct mqtt_config *config;
    const char *site_name;
    const char *log_name;
    const atomic_bool *stopping; /* ends the wait for the broker */
    /* After a failure the message is not acknowledged, and the link ends. */
    bool (*receive)(void *context, const struct link_message *message, struct error *error);
    void *context;
};

struct link;

/* Connects, and says that this site is online. Returns NULL, with the reason, on failure. */
struct link *link_open(const struct link_setup *setup, struct error *error);

/* The broker then publishes our last will: that this site is offline. */
void link_close(struct link *link);

/* Sends and receives for a moment. Returns false once the link has failed in any way. */
bool link_turn(struct link *link, struct error *error);

/* A `site` is as in a topic, or NULL for this one. All is sent with QoS 1. */
void link_subscribe(struct link *link, const char *site, const char *leaf);
void link_publish(struct link *link, const char *site, const char *leaf, const char *text);

/* Takes over `json`, which is NULL if there was no memory for it. */
void link_publish_json(struct link *link, const char *site, const char *leaf, json_t *json);

/* Whether the broker has acknowledged all that was published. */
bool link_is_settled(const struct link *link);
