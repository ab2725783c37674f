/* The log's incidents: gaps, outages, long carriers and alerts. */
#pragma once

#include "rxd/log/log.h"
#include "rxd/log/page.h"
#include "rxd/record/incident.h"
#include "rxd/record/record.h"

/* Start from LOG_ALL_INCIDENTS. */
struct log_incident_filter {
    int64_t from_us; /* included; TIME_UNKNOWN for no bound */
    int64_t to_us;   /* likewise */
    unsigned kinds;  /* the bit 1 << kind of each, or 0 for any */
};

#define LOG_ALL_INCIDENTS                                                                          \
    ((struct log_incident_filter){.from_us = TIME_UNKNOWN, .to_us = TIME_UNKNOWN})

/* Returns false to end the listing early. */
typedef bool log_incident_visitor(void *context, const struct incident *incident);

bool log_list_incidents(struct log *log, const struct log_incident_filter *filter,
                        struct log_page *page, log_incident_visitor *visit, void *context,
                        struct error *error);

/* Commits an incident and sets its id. A second alert for one burst is dropped, and gets 0. */
bool log_add_incident(struct log *log, struct incident *incident, struct error *error);
