/*
 * Keeps other sites' records. A broker forgets messages when it restarts or its queue fills, so
 * the collector ticks records off against the batches that each site announces, and asks the site
 * for whatever is missing.
 */
#pragma once

#include "rxd/log/log.h"
#include "rxd/output/mqtt/link.h"

struct peer;

/* It lasts for one link. Set the first four, and leave the rest zero. */
struct collector {
    struct log *log;
    struct link *link;
    _Atomic uint64_t *collected;
    _Atomic uint64_t *rejected;

    struct peer *peers;
    int peer_count;
    bool told_of_rejection;
};

void collector_begin(struct collector *collector);
void collector_end(struct collector *collector);

/* Fails only if the log does. */
bool collector_receive(struct collector *collector, const struct link_message *message,
                       struct error *error);

/* Asks for what is overdue. */
void collector_turn(struct collector *collector);
