/* A beacon's report, made from the log and written in any of its forms. */
#pragma once

#include <jansson.h>
#include <stdio.h>

#include "rxd/base/error.h"
#include "rxd/judge/judge.h"

struct log;
struct report;

/* NULL, TIME_UNKNOWN and 0 leave a choice open. */
struct report_request {
    const char *hex_id; /* needed only if several beacons were heard */
    const char *site;   /* needed only if several sites heard it */
    int64_t from_us;
    int64_t to_us;
    int64_t run_id;
    const char *tcxo; /* the oscillator maker's figures, as KEY=VALUE,... */
    const struct judge_config *judge;
};

enum report_outcome {
    REPORT_MADE,
    REPORT_BAD_REQUEST,
    REPORT_NOTHING_FOUND,
    REPORT_FAILED, /* the log could not be read, or memory ran out */
};

enum report_form {
    REPORT_TEXT,
    REPORT_JSON,
    REPORT_CSV,
    REPORT_HTML,  /* self-contained, with no script */
    REPORT_TREND, /* JSON: the figures burst by burst, for plotting */
};

/* Sets `*report` if the outcome is REPORT_MADE, and `error` if not. */
enum report_outcome report_create(struct log *log, const struct report_request *request,
                                  struct report **report, struct error *error);
void report_destroy(struct report *report);

enum verdict report_verdict(const struct report *report);

/* Returns false if memory ran out or the stream failed. */
bool report_write(const struct report *report, enum report_form form, FILE *out);
