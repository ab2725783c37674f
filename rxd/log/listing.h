/* Paging through a table, for the log's own files. */
#pragma once

#include "rxd/log/log.h"
#include "rxd/log/page.h"
#include "rxd/log/sql.h"

enum {
    LISTING_CONDITIONS_SIZE = 640
};

struct listing {
    const char *table;
    const char *index; /* gives the rows in runs that are each in order of time */
    const char *time;  /* the two columns that place a row */
    const char *id;
    int64_t from_us; /* included, or TIME_UNKNOWN */
    int64_t to_us;
    char conditions[LISTING_CONDITIONS_SIZE]; /* each starts with " AND " */
    const char *texts[2];                     /* their ?1 and ?2 */

    const char *select; /* fetches the row whose id is ?1 */
    bool (*visit)(void *context, sqlite3_stmt *row);
    void *context;
};

/* Adds the condition that `column` holds a name from `set`, or with 0 any of `names`. */
void listing_choose(struct listing *listing, const char *column, const char *const names[],
                    unsigned set);

bool listing_run(struct log *log, const struct listing *listing, struct log_page *page,
                 struct error *error);
