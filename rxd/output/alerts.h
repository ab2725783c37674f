/* Follows the log's records, and logs an incident for each live-distress alert. */
#pragma once

#include "rxd/output/distress.h"
#include "rxd/output/worker.h"

/* Start with zeros, and end with worker_stop(). */
struct alerts {
    struct worker worker;
    struct alert_config config;
    struct distress_watch watch;
    int64_t place;
    bool pending; /* `alert` is yet to be logged */
    struct incident alert;
    _Atomic uint64_t raised;
};

bool alerts_start(struct alerts *alerts, const struct alert_config *config, struct log *log,
                  struct error *error);
