/* Runs a radio for ever, with back-off between attempts. */
#include "rxd/source/capture.h"

#include <math.h>
#include <poll.h>
#include <pthread.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>

#include "rxd/base/text.h"
#include "rxd/base/utc.h"

#define BLOCK_S       0.064
#define RING_S        4.0
#define FIRST_RETRY_S 0.25
#define LAST_RETRY_S  8.0
#define STOP_WAIT_S   5.0

/* No radio gets this far ahead of the clock: a second, and a hundredth of the time run. */
#define AHEAD_S    1.0
#define AHEAD_PART 0.01

enum {
    MAX_RING_BYTES = 16 << 20,
    MAX_BLOCK_BYTES = 1 << 20,
    USB_PACKET_BYTES = 512,
    MAX_NOTES = 32,
    TICK_MS = 20,
};

struct capture {
    const struct radio_kind *kind;
    char argument[SOURCE_SPEC_SIZE];
    struct source_config config;
    struct stream wanted;
    struct ring *ring;
    pthread_t thread;
    atomic_bool stopping;
    atomic_bool abandoned;

    /* The thread's own, since the radio was last opened: */
    double opened_s;
    double bytes_per_s;
    uint64_t bytes;
    struct ring_block next; /* gathers what is missing before the next block that fits */

    pthread_mutex_t lock; /* for the rest */
    void *device;         /* while it runs */
    struct stream stream;
    bool lost; /* and the reader has not yet been told */
    struct error reason;
    struct error notes[MAX_NOTES];
    size_t note_count;
    size_t notes_said;
};

size_t capture_block_size(const struct stream *stream)
{
    double size =
        fmin(stream->rate_hz * BLOCK_S * (double)sample_size(stream->format), MAX_BLOCK_BYTES);
    return (size_t)ceil(size / USB_PACKET_BYTES) * USB_PACKET_BYTES;
}

bool capture_must_stop(struct capture *capture)
{
    return capture->stopping || capture->abandoned;
}

void capture_deliver(struct capture *capture, const void *bytes, size_t size, bool broken)
{
    struct ring_block *block = &capture->next;
    block->broken |= broken;
    if (size == 0)
        return;
    capture->bytes += size;
    block->bytes = bytes;
    block->size = size;
    block->arrival_s = monotonic_s();
    block->end_s = (double)capture->bytes / capture->bytes_per_s;
    block->ahead =
        block->end_s > (block->arrival_s - capture->opened_s) * (1 + AHEAD_PART) + AHEAD_S;
    /* A radio never waits. What is ahead of the clock is a recording being served, and can. */
    bool kept = ring_push(capture->ring, block, 0);
    while (!kept && block->ahead && !capture_must_stop(capture))
        kept = ring_push(capture->ring, block, SOURCE_WAIT_MS);
    if (kept)
        *block = (struct ring_block){0};
    else
        block->dropped_s += (double)size / capture->bytes_per_s;
}

static void keep_note(void *context, const char *text)
{
    struct capture *capture = context;
    pthread_mutex_lock(&capture->lock);
    size_t i = 0;
    while (i < capture->note_count && strcmp(capture->notes[i].text, text) != 0)
        i++;
    if (i == capture->note_count && i < MAX_NOTES)
        fail(&capture->notes[capture->note_count++], "%s", text);
    pthread_mutex_unlock(&capture->lock);
}

void capture_say_notes(struct capture *capture, struct notes notes)
{
    pthread_mutex_lock(&capture->lock);
    size_t count = capture->note_count;
    pthread_mutex_unlock(&capture->lock);
    while (capture->notes_said < count)
        note(notes, "%s", capture->notes[capture->notes_said++].text);
}

static void begin_run(struct capture *capture, void *device, const struct stream *stream)
{
    capture->opened_s = monotonic_s();
    capture->bytes_per_s = stream->rate_hz * (double)sample_size(stream->format);
    capture->next = (struct ring_block){0};
    ring_limit(capture->ring, (size_t)(RING_S * capture->bytes_per_s));
    pthread_mutex_lock(&capture->lock);
    capture->device = device;
    capture->stream = *stream;
    pthread_mutex_unlock(&capture->lock);
}

/* Returns how many seconds of samples came. */
static double open_and_run(struct capture *capture)
{
    struct error reason = {0};
    struct stream stream = capture->wanted;
    void *device = capture->kind->open(capture->argument, &capture->config,
                                       (struct notes){keep_note, capture}, &stream, &reason);
    capture->bytes = 0;
    if (device) {
        begin_run(capture, device, &stream);
        capture->kind->run(device, capture, &reason);
    }
    pthread_mutex_lock(&capture->lock);
    capture->device = NULL;
    if (!capture->abandoned)
        capture->reason = reason;
    capture->abandoned = false;
    capture->lost = true;
    pthread_mutex_unlock(&capture->lock);
    if (!device)
        return 0;
    capture->kind->close(device);
    return (double)capture->bytes / capture->bytes_per_s;
}

static bool reader_knows(struct capture *capture)
{
    pthread_mutex_lock(&capture->lock);
    bool knows = !capture->lost;
    pthread_mutex_unlock(&capture->lock);
    return knows;
}

static void *keep_capturing(void *context)
{
    struct capture *capture = context;
    double retry_s = FIRST_RETRY_S;
    while (!capture->stopping) {
        if (open_and_run(capture) > LAST_RETRY_S)
            retry_s = FIRST_RETRY_S;
        double until_s = monotonic_s() + retry_s;
        while (!capture->stopping && (monotonic_s() < until_s || !reader_knows(capture)))
            (void)poll(NULL, 0, TICK_MS);
        retry_s = fmin(2 * retry_s, LAST_RETRY_S);
    }
    return NULL;
}

static void destroy(struct capture *capture)
{
    ring_destroy(capture->ring);
    pthread_mutex_destroy(&capture->lock);
    free(capture);
}

/* The thread takes no signals: they are for the program's own loop. */
static int start_thread(struct capture *capture)
{
    sigset_t all;
    sigset_t before;
    sigfillset(&all);
    pthread_sigmask(SIG_SETMASK, &all, &before);
    int failure = pthread_create(&capture->thread, NULL, keep_capturing, capture);
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    return failure;
}

struct capture *capture_start(const struct radio_kind *kind, const char *argument,
                              const struct source_config *config, const struct stream *wanted,
                              struct error *error)
{
    struct capture *capture = calloc(1, sizeof *capture);
    if (!capture) {
        fail(error, "out of memory");
        return NULL;
    }
    capture->kind = kind;
    text_copy(capture->argument, sizeof capture->argument, argument);
    capture->config = *config;
    capture->wanted = *wanted;
    capture->lock = (pthread_mutex_t)PTHREAD_MUTEX_INITIALIZER;
    capture->ring = ring_create(MAX_RING_BYTES);
    if (capture->ring && start_thread(capture) == 0)
        return capture;
    fail(error, "cannot start the radio's thread; the system is short of memory or processes");
    destroy(capture);
    return NULL;
}

/* With the lock held. */
static void interrupt(struct capture *capture)
{
    if (capture->device && capture->kind->interrupt)
        capture->kind->interrupt(capture->device);
}

void capture_stop(struct capture *capture)
{
    capture->stopping = true;
    double until_s = monotonic_s() + STOP_WAIT_S;
    while (monotonic_s() < until_s) {
        pthread_mutex_lock(&capture->lock);
        interrupt(capture);
        pthread_mutex_unlock(&capture->lock);
        if (pthread_tryjoin_np(capture->thread, NULL) == 0) {
            destroy(capture);
            return;
        }
        (void)poll(NULL, 0, TICK_MS);
    }
    /* A driver that hangs must not keep the program from ending. Its memory is left to it. */
    pthread_detach(capture->thread);
}

struct ring *capture_ring(struct capture *capture)
{
    return capture->ring;
}

struct stream capture_stream(struct capture *capture)
{
    pthread_mutex_lock(&capture->lock);
    struct stream stream = capture->stream;
    pthread_mutex_unlock(&capture->lock);
    return stream;
}

void capture_abandon(struct capture *capture, const struct error *reason)
{
    pthread_mutex_lock(&capture->lock);
    if (capture->device) {
        capture->abandoned = true;
        capture->reason = *reason;
        interrupt(capture);
    }
    pthread_mutex_unlock(&capture->lock);
}

enum capture_state capture_poll(struct capture *capture, struct error *reason)
{
    pthread_mutex_lock(&capture->lock);
    enum capture_state state = capture->device ? CAPTURE_RUNNING : CAPTURE_OPENING;
    if (capture->lost && ring_fullness(capture->ring) == 0) {
        capture->lost = false;
        *reason = capture->reason;
        state = CAPTURE_LOST;
    }
    pthread_mutex_unlock(&capture->lock);
    return state;
}
