/* What an operator should know about the daemon just now. A fault among these is ill health. */
#pragma once

#include "rxd/api/state.h"

enum gravity {
    GRAVITY_NOTE,
    GRAVITY_WARNING,
    GRAVITY_FAULT,
};

struct state_condition {
    const char *code;
    enum gravity severity;
    bool (*holds)(const struct state *state);
    const char *text;
    const char *(*cause)(const struct state *state); /* may name files and devices; or NULL */
};

/* Gravest first. It ends with a row of zeros. */
extern const struct state_condition state_conditions[];

bool conditions_are_healthy(const struct state *state);

/* Those that hold, as [{"code", "severity", "text", "cause"}]. NULL without memory. */
json_t *conditions_to_json(const struct state *state);

/* Only the faults, and without their causes, since anyone may ask for these. */
json_t *faults_to_json(const struct state *state);
