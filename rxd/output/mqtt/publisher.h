/* Publishes this site's records and incidents from the log, and sends them again when asked. */
#pragma once

#include "rxd/log/log.h"
#include "rxd/output/mqtt/link.h"

/* It lasts for one link. Set the first three, and leave the rest zero. */
struct publisher {
    struct log *log;
    struct link *link;
    _Atomic uint64_t *published;

    struct log_ends sent; /* the last of each that was handed to the link */
    int64_t examined_id;  /* records up to here were sent, or are other sites' */
    int unconfirmed;      /* how many were sent since the places were saved */
    bool behind;
    bool resend_wanted;
    int64_t resend_after;
};

/* Takes up from the saved places. */
bool publisher_begin(struct publisher *publisher, struct error *error);

/* Sends the next batch once the broker has acknowledged the last, so the queue stays short. */
bool publisher_turn(struct publisher *publisher, bool log_has_grown, struct error *error);

/* Takes a collector's request. */
void publisher_receive(struct publisher *publisher, const struct link_message *message);
