/* What a beacon must do to pass. docs/verify.md describes the file. */
#pragma once

#include <limits.h>

#include "decoder/message.h"
#include "rxd/base/config_file.h"
#include "rxd/judge/judge.h"
#include "rxd/verify/line_set.h"

enum {
    PLAN_TEXT_SIZE = 128,
    PLAN_MAX_MESSAGES = 8,
    PLAN_MAX_STEPS = 64,
    PLAN_MAX_BURSTS = 10000,
};

enum burst_mode {
    MODE_AUTO, /* as the expected messages say, or else either */
    MODE_NORMAL,
    MODE_SELF_TEST,
};

/* What to make of a burst that has another beacon's ID. */
enum others {
    OTHERS_AUTO, /* a failure if it has the carrier and the level of the beacon under test */
    OTHERS_IGNORE,
    OTHERS_FAIL,
};

struct expected {
    int count;
    struct message messages[PLAN_MAX_MESSAGES]; /* of one beacon; `bits` are as they were typed */
};

struct place {
    bool given;
    bool is_fix; /* or else the default for no position */
    struct position position;
};

struct step {
    char name[24];
    struct place place;
    double within_s;
    char protocols[PLAN_TEXT_SIZE]; /* a pattern for the names of those it applies to */
};

/* Plain data. 0 and NaN stand for what is not given. */
struct plan {
    char name[PLAN_TEXT_SIZE];
    struct expected expected;
    enum burst_mode mode;
    enum others others;
    struct place place;
    int bursts;
    double timeout_s;
    double silence_s;

    struct line_set checks;
    struct line_set required;
    struct line_set skipped;
    struct judge_config judge;
    bool strict;

    char nmea_port[PATH_MAX];
    int nmea_baud;
    int step_count;
    struct step steps[PLAN_MAX_STEPS];
};

/* Its rows serve both the command line and the file. */
extern const struct option_group plan_options;

/* Fills `plan` from an open file. */
bool plan_read(struct plan *plan, const struct config_file *file, struct error *error);

/* The same for a path, or the name of a plan that comes with the program. */
bool plan_load(struct plan *plan, const char *name, struct error *error);

/* Takes from `options` the field of `row`, if that is one of plan_options. */
void plan_override(struct plan *plan, const struct plan *options, const struct option_row *row);

/* Adds the limits of the site's settings. Its channel serves if the plan names none. */
bool plan_join_judge(struct plan *plan, const struct judge_config *site, struct error *error);

int plan_bursts(const struct plan *plan);

/* The time limit: the plan's own, or one in which any lawful beacon finishes. */
double plan_timeout_s(const struct plan *plan);
