/* Raises live-distress alerts for records that the log cannot take, so that a full disk hides none.
 */
#pragma once

#include "rxd/output/distress.h"
#include "rxd/output/hook.h"

/* Start with zeros, and set the first two. */
struct backlog_watch {
    const struct alert_config *config;
    struct hook *hook;
    struct distress_watch watch;
    _Atomic uint64_t raised;
};

/* For one thread at a time. It waits for neither the log nor the hook. */
void backlog_hear(struct backlog_watch *backlog, const struct record *record);
