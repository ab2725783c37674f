/*
 * The navigation script: which position the beacon is to be told, and what its bursts make of it.
 * It does no I/O. Times are seconds on any one clock.
 */
#pragma once

#include "rxd/verify/outcome.h"

struct script {
    const struct plan *plan;
    struct outcome *outcome; /* gets two checks for each step */
    int at;
    double began_s;
    bool has_latest;
    bool heard_in_step;
    struct message latest;
};

void script_start(struct script *script, const struct plan *plan, struct outcome *outcome);

/* The step that is under way, or NULL after the last. */
const struct step *script_step(const struct script *script);

/* Takes a whole burst of the beacon's, which began at `burst_s`. It may end the step. */
void script_hear(struct script *script, const struct message *message, double burst_s,
                 double now_s);

/* Fails a step whose time is up. */
void script_wait(struct script *script, double now_s);

/* Fails the steps that were not reached. */
void script_abandon(struct script *script);
