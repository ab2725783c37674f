/*
 * Streams rows from the log a batch at a time. However long the listing and however slow its
 * client, it takes the memory of one batch and never holds the log while it waits.
 */
#pragma once

#include <jansson.h>
#include <stdio.h>

#include "rxd/judge/run.h"
#include "rxd/log/incidents.h"
#include "rxd/log/records.h"
#include "web/request.h"

struct listing;

/* What is listed, and how it is written. */
struct listing_form {
    const char *media_type;
    const char *extension; /* an export has one: it is a download, and by default has every row */
    const char *opening;   /* JSON up to its array of rows, which "next" will follow; or NULL */
    void (*write_header)(FILE *out); /* or NULL */
    /* Lists `page`. For each row it calls listing_start_row(), and then writes to `out`. */
    bool (*list)(struct listing *listing);
};

struct listing {
    const struct listing_form *form;
    struct log *log;
    struct log_filter bursts;
    struct log_incident_filter incidents;
    char beacon[RUN_HEX_ID_SIZE];    /* these two hold the text of `bursts`; empty for any */
    char site[RECORD_SITE_SIZE + 4]; /* so that no longer name is cut down to a true one */

    struct log_page page;
    int64_t wanted; /* rows still to be listed */
    bool begun;
    bool has_rows;
    FILE *out;
    struct error error; /* a row that fails fills this */
};

/* Reads `limit`, `cursor` and `order`, and answers with a copy of `listing`. */
void listing_reply(struct web_request *request, const struct listing *listing);

void listing_start_row(struct listing *listing);

/* Writes a whole row, and takes over `row`. Returns false if that is NULL. */
bool listing_add_json(struct listing *listing, json_t *row);
