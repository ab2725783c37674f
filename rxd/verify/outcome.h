/* The checks that were made, and the ways to write them. The caller checks the stream. */
#pragma once

#include <stdio.h>

#include "rxd/judge/result.h"
#include "rxd/verify/compare.h"

enum {
    CHECK_TEXT_SIZE = 80,
    CHECK_NOTE_SIZE = 1024,
    OUTCOME_MAX_CHECKS = LINE_COUNT + 2 * PLAN_MAX_STEPS + 8,
    OUTCOME_MAX_REMARKS = 20,
};

struct check {
    char key[CHECK_TEXT_SIZE];
    char value[CHECK_TEXT_SIZE]; /* both for people, with the unit */
    char limit[CHECK_TEXT_SIZE];
    const struct quantity_info *quantity; /* NULL if it is no figure; then `result` is empty */
    struct result result;
    enum verdict verdict;
    bool required;
    char note[CHECK_NOTE_SIZE];
    struct differences differences;
};

/* Start with zeros. It is large. */
struct outcome {
    char plan[PLAN_TEXT_SIZE];
    char hex_id[MESSAGE_HEX_ID_SIZE];
    bool strict;
    double elapsed_s;
    struct error trouble; /* why the plan could not be carried out; empty if it could */
    int check_count;
    struct check checks[OUTCOME_MAX_CHECKS];
    int remark_count;
    int remarks_left_out;
    struct phrase remarks[OUTCOME_MAX_REMARKS];
};

/* Adds a check that is not judged yet, and fails unless it comes to be. */
struct check *outcome_add(struct outcome *outcome, const char *key);

void outcome_remark(struct outcome *outcome, const char *text);

void check_set_text(struct check *check, const char *value, const char *limit);
void check_set_figure(struct check *check, const struct quantity_info *quantity,
                      const struct result *result);

/* Adds a sentence to the note. */
void check_note(struct check *check, const char *format, ...) __attribute__((format(printf, 2, 3)));

enum check_status {
    CHECK_PASSED,
    CHECK_FAILED,
    CHECK_SKIPPED,
};

enum check_status check_status(const struct outcome *outcome, const struct check *check);
int outcome_count(const struct outcome *outcome, enum check_status status);
enum exit_status outcome_exit_status(const struct outcome *outcome);

void outcome_print(FILE *out, const struct outcome *outcome);
void outcome_write_junit(FILE *out, const struct outcome *outcome);

/* Returns false if memory ran out. */
bool outcome_write_json(FILE *out, const struct outcome *outcome);
