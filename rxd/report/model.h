/* What a report holds. Every form is written from this. Private to this folder. */
#pragma once

#include "rxd/judge/series.h"
#include "rxd/judge/tcxo.h"
#include "rxd/report/report.h"

enum {
    REPORT_MAX_BURSTS = 50000, /* four weeks of one beacon */
    REPORT_MAX_COLUMNS = CONDITION_COUNT + 1,
    REPORT_MAX_MESSAGES = 24,
    REPORT_MAX_FACTS = 32,
};

struct report_run {
    struct run run;
    struct mark *marks;
    size_t mark_count;
};

/* Successive records that lie in one run, or in none. */
struct report_part {
    const struct report_run *run;
    struct series series;
    json_t *traces; /* of its last burst, if the log still has them */
};

/* The results under one condition, or of the whole report. */
struct report_column {
    const char *name;
    size_t bursts; /* self-tests included */
    size_t self_tests;
    struct limit temperature_c;
    struct result results[LINE_COUNT];
    struct result self_test_results[LINE_COUNT];
    enum verdict verdict;
};

/* The first message of its kind. */
struct report_message {
    const struct record *record;
    const char *purpose;
    bool faulty;
    size_t count; /* of bursts that carried these very bits */
};

struct report_facts {
    int count;
    struct report_fact {
        const char *label;
        char text[1024];
    } items[REPORT_MAX_FACTS];
};

/* The homer's records whose figures are among the parts' results. */
struct report_homers {
    size_t count;
    size_t upward;
    size_t simulated;
    unsigned caveats;
    size_t elsewhere; /* left out: of the same time, but of another site */
};

struct report {
    struct judge_config judge;
    char hex_id[RUN_HEX_ID_SIZE];
    struct record *records;
    size_t record_count;
    struct incident *incidents;
    size_t incident_count;
    struct report_run *runs;
    size_t run_count;

    struct report_part *parts;
    size_t part_count;
    bool has_runs; /* then the bursts outside them are shown, but do not count */
    struct report_column columns[REPORT_MAX_COLUMNS];
    int column_count;
    struct report_column whole;
    struct report_homers homers;
    bool has_tcxo;
    struct tcxo_line tcxo[TCXO_ROW_COUNT];

    struct report_message messages[REPORT_MAX_MESSAGES];
    int message_count;
    struct report_facts subject;  /* the beacon, and when it was heard */
    struct report_facts receiver; /* its calibration, and what troubled it */
};

extern const char report_disclaimer[];
extern const char *const report_unconfirmed_methods[]; /* ends with NULL */

/* Its last burst; a self-test only if it has no others. */
const struct series_burst *part_last_burst(const struct report_part *part);

/* load.c: the Hex ID, records, incidents and runs. */
enum report_outcome report_load(struct log *log, const struct report_request *request,
                                struct report *report, struct error *error);

/* homer.c: adds the homer's figures to the parts' results. */
bool report_join_homers(struct log *log, const struct report_request *request,
                        struct report *report, struct error *error);

/* facts.c: the messages, the subject and the receiver. */
void report_describe(struct report *report);

/* The forms. Each returns false if memory is short. */
bool report_write_text(const struct report *report, FILE *out);
bool report_write_csv(const struct report *report, FILE *out);
bool report_write_html(const struct report *report, FILE *out);
json_t *report_to_json(const struct report *report);
json_t *report_trend_to_json(const struct report *report);
