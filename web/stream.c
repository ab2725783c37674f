/*
 * Replies that are made while they are sent. Each connection has a thread, so a quiet event stream
 * simply sleeps in its reader: it neither spins nor needs libmicrohttpd's suspending, under which
 * a connection never times out and stopping the server aborts.
 */
#include "web/stream.h"

#include <poll.h>
#include <pthread.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#include "web/reply.h"

enum {
    BLOCK_BYTES = 16384,
    NAP_MS = 250, /* how soon a quiet stream notices that its client has gone */
    RETRY_MS = 2000,
};

struct web_streams {
    pthread_mutex_t lock;
    pthread_cond_t changed;
    uint64_t wakes;
    bool closed;
    int count;
    int limit;
    int heartbeat_ms;
};

struct stream {
    struct web_producer producer;
    enum web_progress progress;
    FILE *out; /* writes to `piece` */
    char *piece;
    size_t size;
    size_t sent;

    /* Of an event stream only. */
    struct web_streams *streams;
    uint64_t wakes; /* as they stood before the producer was last asked */
    int socket;
};

struct web_streams *web_streams_create(int limit, int heartbeat_ms)
{
    struct web_streams *streams = malloc(sizeof *streams);
    if (streams)
        *streams = (struct web_streams){.lock = PTHREAD_MUTEX_INITIALIZER,
                                        .changed = PTHREAD_COND_INITIALIZER,
                                        .limit = limit,
                                        .heartbeat_ms = heartbeat_ms};
    return streams;
}

void web_streams_destroy(struct web_streams *streams)
{
    free(streams);
}

void web_streams_wake(struct web_streams *streams)
{
    pthread_mutex_lock(&streams->lock);
    streams->wakes++;
    pthread_cond_broadcast(&streams->changed);
    pthread_mutex_unlock(&streams->lock);
}

void web_streams_close(struct web_streams *streams)
{
    pthread_mutex_lock(&streams->lock);
    streams->closed = true;
    pthread_cond_broadcast(&streams->changed);
    pthread_mutex_unlock(&streams->lock);
}

int web_streams_count(struct web_streams *streams)
{
    pthread_mutex_lock(&streams->lock);
    int count = streams->count;
    pthread_mutex_unlock(&streams->lock);
    return count;
}

static bool join(struct stream *stream, struct web_streams *streams)
{
    pthread_mutex_lock(&streams->lock);
    if (streams->count < streams->limit) {
        streams->count++;
        stream->streams = streams;
        stream->wakes = streams->wakes;
    }
    pthread_mutex_unlock(&streams->lock);
    return stream->streams != NULL;
}

static void stream_destroy(void *context)
{
    struct stream *stream = context;
    if (stream->streams) {
        pthread_mutex_lock(&stream->streams->lock);
        stream->streams->count--;
        pthread_mutex_unlock(&stream->streams->lock);
    }
    stream->producer.release(stream->producer.state);
    if (stream->out)
        (void)fclose(stream->out);
    free(stream->piece);
    free(stream);
}

enum waking {
    WAKING_NONE,
    WAKING_NEWS,
    WAKING_END,
};

static enum waking nap(struct stream *stream)
{
    struct web_streams *streams = stream->streams;
    struct timespec until;
    clock_gettime(CLOCK_MONOTONIC, &until);
    until.tv_nsec += NAP_MS * 1000000L;
    until.tv_sec += until.tv_nsec / 1000000000;
    until.tv_nsec %= 1000000000;

    pthread_mutex_lock(&streams->lock);
    if (!streams->closed && streams->wakes == stream->wakes)
        pthread_cond_clockwait(&streams->changed, &streams->lock, CLOCK_MONOTONIC, &until);
    bool closed = streams->closed;
    bool news = streams->wakes != stream->wakes;
    stream->wakes = streams->wakes;
    pthread_mutex_unlock(&streams->lock);

    struct pollfd client = {.fd = stream->socket, .events = POLLRDHUP};
    if (closed || poll(&client, 1, 0) > 0)
        return WAKING_END;
    return news ? WAKING_NEWS : WAKING_NONE;
}

static enum waking wait_for_news(struct stream *stream)
{
    enum waking waking = WAKING_NONE;
    for (int ms = 0; waking == WAKING_NONE && ms < stream->streams->heartbeat_ms; ms += NAP_MS)
        waking = nap(stream);
    return waking;
}

static void make_piece(struct stream *stream, bool heartbeat)
{
    /* One buffer serves every piece: growing a new one would cost more than filling it. */
    if (!stream->out)
        stream->out = open_memstream(&stream->piece, &stream->size);
    stream->sent = 0;
    if (!stream->out || fseek(stream->out, 0, SEEK_SET) != 0) {
        stream->progress = WEB_BROKEN;
        return;
    }
    if (heartbeat)
        (void)fputs(":\n\n", stream->out);
    else
        stream->progress = stream->producer.write(stream->producer.state, stream->out);
    if (fflush(stream->out) != 0 || ferror(stream->out))
        stream->progress = WEB_BROKEN;
}

static ssize_t read_stream(void *context, uint64_t position, char *buffer, size_t room)
{
    (void)position;
    struct stream *stream = context;
    while (stream->sent == stream->size) {
        enum waking waking = WAKING_NEWS;
        if (stream->progress == WEB_DONE)
            waking = stream->streams ? wait_for_news(stream) : WAKING_END;
        if (waking == WAKING_END)
            return MHD_CONTENT_READER_END_OF_STREAM;
        make_piece(stream, waking == WAKING_NONE);
        if (stream->progress == WEB_BROKEN)
            return MHD_CONTENT_READER_END_WITH_ERROR;
    }
    size_t size = stream->size - stream->sent < room ? stream->size - stream->sent : room;
    memcpy(buffer, stream->piece + stream->sent, size);
    stream->sent += size;
    return (ssize_t)size;
}

/* The stream belongs to the request's response. */
static struct stream *start(struct web_request *request, const char *media_type,
                            struct web_producer producer)
{
    struct stream *stream = malloc(sizeof *stream);
    struct MHD_Response *response = NULL;
    if (stream) {
        *stream = (struct stream){.producer = producer, .progress = WEB_MORE};
        response = MHD_create_response_from_callback(MHD_SIZE_UNKNOWN, BLOCK_BYTES, read_stream,
                                                     stream, stream_destroy);
    }
    if (!response) {
        producer.release(producer.state);
        free(stream);
        web_refuse_for_memory(request);
        return NULL;
    }
    /* Even for HEAD libmicrohttpd would send the last chunk, and spoil the next reply. */
    if (request->is_head)
        MHD_set_response_options(response, MHD_RF_HTTP_VERSION_1_0_ONLY, MHD_RO_END);
    web_reply(request, MHD_HTTP_OK, media_type, response);
    return stream;
}

/* Until the headers have gone, a failure can still be told by its status. */
static bool make_first_piece(struct web_request *request, struct stream *stream)
{
    make_piece(stream, false);
    if (stream->progress != WEB_BROKEN)
        return true;
    if (!*stream->producer.problem)
        return web_refuse_for_memory(request);
    return web_refuse(request, MHD_HTTP_INTERNAL_SERVER_ERROR, "failed", "%s",
                      stream->producer.problem);
}

bool web_reply_stream(struct web_request *request, const char *media_type,
                      struct web_producer producer)
{
    struct stream *stream = start(request, media_type, producer);
    return stream && make_first_piece(request, stream);
}

bool web_reply_events(struct web_request *request, struct web_producer producer)
{
    struct web_streams *streams = request->site->streams;
    struct stream *stream = start(request, WEB_EVENT_STREAM, producer);
    if (!stream)
        return false;
    if (!join(stream, streams)) {
        web_refuse(request, MHD_HTTP_SERVICE_UNAVAILABLE, "too_many_streams",
                   "all %d event streams are in use; close one, or try again later",
                   streams->limit);
        web_reply_header(request, MHD_HTTP_HEADER_RETRY_AFTER, "%d", RETRY_MS / 1000);
        return false;
    }
    stream->socket =
        MHD_get_connection_info(request->connection, MHD_CONNECTION_INFO_CONNECTION_FD)->connect_fd;
    web_reply_header(request, "X-Accel-Buffering", "no"); /* or nginx holds events back */
    return make_first_piece(request, stream);
}

void web_write_event(FILE *out, const char *name, const char *id, const char *data, size_t size)
{
    (void)fprintf(out, "id: %s\nevent: %s\ndata: %.*s\n\n", id, name, (int)size, data);
}

void web_write_position(FILE *out, const char *id)
{
    (void)fprintf(out, "retry: %d\nid: %s\n\n", RETRY_MS, id);
}
