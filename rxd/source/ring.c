/* Blocks lie whole in one buffer. The lock guards only the bookkeeping, never a copy. */
#include "rxd/source/ring.h"

#include <math.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

enum {
    MAX_BLOCKS = 1024
};

struct ring {
    pthread_mutex_t lock;
    pthread_cond_t changed;
    uint8_t *buffer;
    size_t capacity;
    size_t limit;
    size_t used;
    struct ring_block blocks[MAX_BLOCKS];
    size_t oldest;
    size_t count;
};

struct ring *ring_create(size_t capacity)
{
    struct ring *ring = calloc(1, sizeof *ring);
    uint8_t *buffer = malloc(capacity);
    if (!ring || !buffer) {
        free(ring);
        free(buffer);
        return NULL;
    }
    ring->lock = (pthread_mutex_t)PTHREAD_MUTEX_INITIALIZER;
    ring->changed = (pthread_cond_t)PTHREAD_COND_INITIALIZER;
    ring->buffer = buffer;
    ring->capacity = ring->limit = capacity;
    return ring;
}

void ring_destroy(struct ring *ring)
{
    if (!ring)
        return;
    pthread_cond_destroy(&ring->changed);
    pthread_mutex_destroy(&ring->lock);
    free(ring->buffer);
    free(ring);
}

void ring_limit(struct ring *ring, size_t size)
{
    pthread_mutex_lock(&ring->lock);
    ring->limit = size < ring->capacity ? size : ring->capacity;
    pthread_mutex_unlock(&ring->lock);
}

static struct timespec deadline_in(int wait_ms)
{
    struct timespec deadline;
    clock_gettime(CLOCK_MONOTONIC, &deadline);
    int64_t ns = deadline.tv_nsec + (int64_t)wait_ms * 1000000;
    deadline.tv_sec += ns / 1000000000;
    deadline.tv_nsec = ns % 1000000000;
    return deadline;
}

static bool wait_until(struct ring *ring, const struct timespec *deadline)
{
    return pthread_cond_clockwait(&ring->changed, &ring->lock, CLOCK_MONOTONIC, deadline) == 0;
}

static struct ring_block *block_at(struct ring *ring, size_t index)
{
    return &ring->blocks[(ring->oldest + index) % MAX_BLOCKS];
}

/* An empty ring starts again at the front, so a reader that keeps up touches little memory. */
static uint8_t *find_room(struct ring *ring, size_t size)
{
    if (ring->count == MAX_BLOCKS || size > ring->limit)
        return NULL;
    if (ring->count == 0)
        return ring->buffer;
    const struct ring_block *newest = block_at(ring, ring->count - 1);
    size_t begin = (size_t)((const uint8_t *)block_at(ring, 0)->bytes - ring->buffer);
    size_t end = (size_t)((const uint8_t *)newest->bytes - ring->buffer) + newest->size;
    if (end <= begin)
        return end + size <= begin ? ring->buffer + end : NULL;
    if (end + size <= ring->limit)
        return ring->buffer + end;
    return size <= begin ? ring->buffer : NULL;
}

bool ring_push(struct ring *ring, const struct ring_block *block, int wait_ms)
{
    struct timespec deadline = deadline_in(wait_ms);
    pthread_mutex_lock(&ring->lock);
    uint8_t *room;
    while (!(room = find_room(ring, block->size)) && wait_ms > 0 && wait_until(ring, &deadline))
        ;
    pthread_mutex_unlock(&ring->lock);
    if (!room)
        return false;
    memcpy(room, block->bytes, block->size);

    pthread_mutex_lock(&ring->lock);
    struct ring_block *copy = block_at(ring, ring->count++);
    *copy = *block;
    copy->bytes = room;
    ring->used += block->size;
    pthread_cond_broadcast(&ring->changed);
    pthread_mutex_unlock(&ring->lock);
    return true;
}

bool ring_peek(struct ring *ring, size_t index, struct ring_block *block, int wait_ms)
{
    struct timespec deadline = deadline_in(wait_ms);
    pthread_mutex_lock(&ring->lock);
    while (ring->count <= index && wait_ms > 0 && wait_until(ring, &deadline))
        ;
    bool found = ring->count > index;
    if (found)
        *block = *block_at(ring, index);
    pthread_mutex_unlock(&ring->lock);
    return found;
}

void ring_pop(struct ring *ring)
{
    pthread_mutex_lock(&ring->lock);
    ring->used -= block_at(ring, 0)->size;
    ring->oldest = (ring->oldest + 1) % MAX_BLOCKS;
    ring->count--;
    pthread_cond_broadcast(&ring->changed);
    pthread_mutex_unlock(&ring->lock);
}

double ring_fullness(struct ring *ring)
{
    pthread_mutex_lock(&ring->lock);
    double fullness =
        fmax((double)ring->used / (double)ring->limit, (double)ring->count / MAX_BLOCKS);
    pthread_mutex_unlock(&ring->lock);
    return fullness;
}
