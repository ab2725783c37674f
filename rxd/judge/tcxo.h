/*
 * The fast-track analysis of C/S IP (TCXO) Rev. 5: what a gradient test would give with the worst
 * oscillator that its maker may ship, five years on. Figures are in ppb, or ppb a minute.
 */
#pragma once

#include "rxd/base/error.h"
#include "rxd/judge/result.h"

enum tcxo_row {
    TCXO_RESIDUAL,
    TCXO_STEADY_POSITIVE,
    TCXO_STEADY_NEGATIVE,
    TCXO_RAMP_POSITIVE,
    TCXO_RAMP_NEGATIVE,
    TCXO_ROW_COUNT,
};

/* The maker's results for the very part that is fitted, and its limits for the model. */
struct oscillator {
    double steady_min;
    double steady_max;
    double ramp_min;
    double ramp_max;
    double residual_limit;
    double steady_limit;
    double ramp_limit;
};

/* From the measured extreme to the figure that is judged. */
enum tcxo_step {
    TCXO_MEASURED,
    TCXO_OSCILLATOR, /* its opposite extreme */
    TCXO_WORST_CASE,
    TCXO_OSCILLATOR_LIMIT,
    TCXO_BEACON_EXTREME,
    TCXO_AFTER_5_YEARS,
    TCXO_STEP_COUNT,
};

extern const struct tcxo_step_name {
    const char *key;
    const char *title;
} tcxo_steps[TCXO_STEP_COUNT];

struct tcxo_line {
    const struct quantity_info *quantity;
    double steps[TCXO_STEP_COUNT]; /* NaN where the gradient run did not give the figure */
    enum verdict verdict;
};

/* Reads "steady_min=-0.1,steady_max=0.06,...", which must name every member. */
bool oscillator_parse(const char *text, struct oscillator *oscillator, struct error *error);

/* `results` are a gradient run's, by line. */
void tcxo_analyse(const struct result *results, const struct oscillator *oscillator,
                  struct tcxo_line lines[TCXO_ROW_COUNT]);
