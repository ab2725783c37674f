/* Who was heard: a summary that is kept up as records come and go. */
#pragma once

#include "rxd/log/log.h"
#include "rxd/log/page.h"
#include "rxd/log/records.h"

/* It lasts only for the visit. */
struct log_beacon {
    const char *hex_id;
    int64_t bursts;
    int64_t failed_bursts;
    int64_t first_us; /* as `time_us` of struct log_row */
    struct log_row last;
};

/* Returns false to end the listing early. */
typedef bool log_beacon_visitor(void *context, const struct log_beacon *beacon);

/* Visits a page of beacons, in the order of their last bursts. */
bool log_list_beacons(struct log *log, struct log_page *page, log_beacon_visitor *visit,
                      void *context, struct error *error);
