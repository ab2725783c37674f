/* Replies that are made while they are sent: long downloads and server-sent events. */
#pragma once

#include <stdio.h>

#include "web/request.h"

#define WEB_EVENT_STREAM "text/event-stream"

enum web_progress {
    WEB_MORE,   /* call again */
    WEB_DONE,   /* a download is complete; an event stream has nothing until web_streams_wake() */
    WEB_BROKEN, /* cut the connection, so that the client cannot take a part for the whole */
};

struct web_producer {
    /* Writes the next piece. It is called only when the client has taken the one before. */
    enum web_progress (*write)(void *state, FILE *out);
    void (*release)(void *state); /* called once, whatever happens */
    void *state;
    const char *problem; /* within `state`: why `write` has said WEB_BROKEN */
};

/* Each makes its first piece at once, and returns false if it had to refuse the request. */
bool web_reply_stream(struct web_request *request, const char *media_type,
                      struct web_producer producer);
bool web_reply_events(struct web_request *request, struct web_producer producer);

/* For an event stream's producer. `data` must be one line, as compact JSON always is. */
void web_write_event(FILE *out, const char *name, const char *id, const char *data, size_t size);

/* Says where the stream stands, so that a client cut off before its first event misses nothing. */
void web_write_position(FILE *out, const char *id);

/* The event streams of one server. */
struct web_streams;

struct web_streams *web_streams_create(int limit, int heartbeat_ms);
void web_streams_destroy(struct web_streams *streams);

/* Has every event stream ask its producer again. It never waits for a client. */
void web_streams_wake(struct web_streams *streams);

/* Ends every event stream, now and from now on. */
void web_streams_close(struct web_streams *streams);

int web_streams_count(struct web_streams *streams);
