/* A test run and its marks: what the operator knows and the radio cannot. */
#pragma once

#include <jansson.h>
#include <stdint.h>

#include "rxd/base/error.h"

enum {
    RUN_TEXT_SIZE = 128,
    RUN_HEX_ID_SIZE = 24,
};

enum condition {
    CONDITION_AMBIENT,
    CONDITION_COLD,
    CONDITION_HOT,
    CONDITION_MISMATCH,
    CONDITION_THERMAL_SHOCK,
    CONDITION_GRADIENT,
    CONDITION_LIFETIME,
    CONDITION_COUNT,
};

/* Holds the bursts from its start up to its end. Text is UTF-8, and empty when not given. */
struct run {
    int64_t id; /* 0 until logged */
    char name[RUN_TEXT_SIZE];
    char model[RUN_TEXT_SIZE];
    char serial[RUN_TEXT_SIZE];
    char hex_id[RUN_HEX_ID_SIZE]; /* empty for whichever beacon is heard */
    enum condition condition;
    int64_t start_us;
    int64_t end_us; /* TIME_UNKNOWN while it goes on */
};

enum mark_kind {
    MARK_ACTIVATION,
    MARK_DEACTIVATION,
    MARK_TEMPERATURE,
    MARK_POSITION, /* the true position, given to the beacon from now on */
    MARK_NAVIGATION_REMOVED,
    MARK_RETURN_MESSAGE, /* the return-link acknowledgement reached the beacon */
};

struct mark {
    int64_t id; /* 0 until logged */
    int64_t run_id;
    enum mark_kind kind;
    int64_t time_us;
    double temperature_c; /* NaN where the kind has none */
    double latitude_deg;
    double longitude_deg;
};

/* Lists as in rxd/record/names.h. */
extern const char *const condition_names[];
extern const char *const mark_names[];

/* {"id", "name", "model", "serial", "hex_id", "condition", "start", "end", "marks": [...]} */
json_t *run_to_json(const struct run *run, const struct mark *marks, size_t mark_count);

/* {"id", "kind", "time", "temperature_c", "latitude_deg", "longitude_deg"} */
json_t *mark_to_json(const struct mark *mark);

/*
 * Read what an operator sends: the keys above but for "id" and "marks"; any other is refused. A
 * run needs only "name", and a mark "kind" and that kind's figures. "start" and "time" default to
 * `now_us`.
 */
bool run_from_json(const json_t *json, int64_t now_us, struct run *run, struct error *error);
bool mark_from_json(const json_t *json, int64_t now_us, struct mark *mark, struct error *error);

/* Takes either case, and the spaces that labels print between groups of digits. */
bool hex_id_parse(const char *text, char hex_id[RUN_HEX_ID_SIZE], struct error *error);
