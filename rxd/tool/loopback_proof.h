/* The loopback's steps as they are made, and the verdict on the site. */
#pragma once

#include "rxd/tool/loopback_steps.h"

/* Start with zeros but for `as_json` and `through`. */
struct proof {
    bool as_json;
    const char *through; /* "pipe" or "radios" */
    unsigned caveats;
    const char *fault; /* of the nominal burst, which spoils everything; or NULL */
    int step_count;
    struct sweep_step steps[LINE_COUNT * SWEEP_MAX_STEPS];
};

/* Keeps a step and, for people, prints it at once. */
void proof_add(struct proof *proof, const struct sweep_step *step);

enum verdict proof_verdict(const struct proof *proof);

/* Prints the verdict, or the whole JSON object. Returns false if memory ran out. */
bool proof_finish(const struct proof *proof);
