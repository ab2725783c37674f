/* The daemon's HTTP interface: its settings, and starting and stopping it. */
#pragma once

#include <limits.h>
#include <stdbool.h>

#include "rxd/base/error.h"

enum {
    HTTP_TEXT_SIZE = 256
};

/* An empty text leaves a thing off. */
struct http_config {
    char listen[HTTP_TEXT_SIZE];
    char hosts[HTTP_TEXT_SIZE];
    char token_file[PATH_MAX];
    bool anonymous_read;
    char tls_certificate_file[PATH_MAX];
    char tls_key_file[PATH_MAX];
    int max_connections;
    int max_connections_per_address;
    int max_streams;
    int idle_timeout_s;
};

/* Reads the files that it names, and finds all that is wrong short of opening the port. */
bool http_config_check(const struct http_config *config, struct error *error);

/* What the routes tell of. All of it must outlive the API. */
struct api_parts {
    const struct settings *settings;
    struct log *log;
    struct log_writer *writer;
    struct outputs *outputs;
    struct receiver *receiver;
};

struct api;

/* Starts serving, in threads of its own. Returns NULL, with the reason in `error`, on failure. */
struct api *api_create(const struct api_parts *parts, struct error *error);
void api_destroy(struct api *api);

/* Such as "http://127.0.0.1:8406". */
const char *api_url(const struct api *api);

/* Says that the pipeline has turned, and takes its spectrum. When calls stop, so does health. */
void api_note_turn(struct api *api);
