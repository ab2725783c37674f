/* The log's records: adding them, and finding them again. */
#pragma once

#include <stddef.h>

#include "rxd/log/log.h"
#include "rxd/log/page.h"
#include "rxd/record/evidence.h"
#include "rxd/record/record.h"

#define LOG_BURSTS (1U << WAVEFORM_GEN1 | 1U << WAVEFORM_GEN2)
#define LOG_HOMERS (1U << WAVEFORM_HOMER)

/* Start from LOG_ALL_BURSTS. A set has the bit 1 << value of each member, and 0 is any. */
struct log_filter {
    const char *beacon; /* a Hex ID of 15 or 23 digits, in either case; NULL for any */
    const char *site;   /* NULL for any */
    int64_t from_us;    /* included; TIME_UNKNOWN for no bound */
    int64_t to_us;      /* likewise */
    unsigned waveforms;
    unsigned statuses;
    unsigned verdicts;
    bool own_only; /* leaves out what was collected from other sites */
};

#define LOG_ALL_BURSTS                                                                             \
    ((struct log_filter){.from_us = TIME_UNKNOWN, .to_us = TIME_UNKNOWN, .waveforms = LOG_BURSTS})

/* A record as the log holds it. It lasts only for the visit. */
struct log_row {
    int64_t id;
    int64_t time_us;    /* the record's time or, failing that, when it was logged */
    const char *hex_id; /* empty if it has none */
    const char *json;   /* on one line, as it is served */
    size_t json_size;
};

/* Returns false to end the listing early. It may use the log, but should not wait for a peer. */
typedef bool log_row_visitor(void *context, const struct log_row *row);

/* Visits a page of the records that match, in constant memory however long the page is. */
bool log_list_records(struct log *log, const struct log_filter *filter, struct log_page *page,
                      log_row_visitor *visit, void *context, struct error *error);

/* Reads a row's JSON back. */
bool log_row_record(const struct log_row *row, struct record *record, struct error *error);

/* Gives a burst's JSON for the caller to free, or NULL if there is no such burst. */
bool log_get_record(struct log *log, int64_t id, char **json, struct error *error);

/* Commits a record and sets its id. `evidence` may be NULL. */
bool log_add_record(struct log *log, struct record *record, const struct evidence *evidence,
                    struct error *error);

/* The largest record that is taken from another site. */
#define LOG_MAX_COLLECTED_BYTES 65536

enum log_collection {
    LOG_COLLECTED,
    LOG_ALREADY_HELD,
    LOG_NOT_A_RECORD, /* `error` says why */
    LOG_NOT_WRITTEN,  /* likewise; worth trying again */
};

/* Commits the JSON of another site's record. It gets an id of this log's, and keeps its old one as
 * `origin_id`. If it names no site, it gets `sender` as one. */
enum log_collection log_collect_record(struct log *log, const char *text, size_t size,
                                       const char *sender, struct error *error);
