/* The fast-track analysis of C/S IP (TCXO) Rev. 5. */
#include "rxd/judge/tcxo.h"

#include <stddef.h>
#include <string.h>

#include "rxd/base/number.h"
#include "rxd/base/text.h"
#include "rxd/judge/judge.h"
#include "rxd/record/names.h"

#define PPB                1e-9
#define ALLOWANCE_PPB      0.1 /* for a marginal miss */
#define LARGEST_PPB        100.0
#define SMALLEST_LIMIT_PPB 1e-3 /* anything less was given as a fraction */

#define QUANTITY(key_, unit_, description_, min, max)                                              \
    {                                                                                              \
        .key = (key_), .unit = (unit_), .description = (description_), .decimals = 2, .limit = {   \
            min,                                                                                   \
            max                                                                                    \
        }                                                                                          \
    }

static const struct row {
    struct quantity_info quantity;
    int line;
    double sign;
    double ageing;
} rows[TCXO_ROW_COUNT] = {
    {QUANTITY("residual", "ppb", "Residual", NAN, 3), SERIES_RESIDUAL, 1, 0.2},
    {QUANTITY("steady_positive_slope", "ppb/min", "Positive slope, steady", NAN, 1),
     SERIES_STEADY_SLOPE_PER_MIN, 1, 0.1},
    {QUANTITY("steady_negative_slope", "ppb/min", "Negative slope, steady", -1, NAN),
     SERIES_STEADY_SLOPE_PER_MIN, -1, 0.1},
    {QUANTITY("ramp_positive_slope", "ppb/min", "Positive slope, ramp", NAN, 2),
     SERIES_RAMP_SLOPE_PER_MIN, 1, 0.1},
    {QUANTITY("ramp_negative_slope", "ppb/min", "Negative slope, ramp", -2, NAN),
     SERIES_RAMP_SLOPE_PER_MIN, -1, 0.1},
};

const struct tcxo_step_name tcxo_steps[TCXO_STEP_COUNT] = {
    [TCXO_MEASURED] = {"measured", "Measured"},
    [TCXO_OSCILLATOR] = {"oscillator", "Oscillator"},
    [TCXO_WORST_CASE] = {"worst_case", "Worst case"},
    [TCXO_OSCILLATOR_LIMIT] = {"oscillator_limit", "Maker's limit"},
    [TCXO_BEACON_EXTREME] = {"beacon_extreme", "Worst beacon"},
    [TCXO_AFTER_5_YEARS] = {"after_5_years", "After 5 years"},
};

static const char *const keys[] = {"steady_min",     "steady_max",   "ramp_min",   "ramp_max",
                                   "residual_limit", "steady_limit", "ramp_limit", NULL};

enum {
    KEY_COUNT = sizeof keys / sizeof *keys - 1,
    FIRST_LIMIT_KEY = 4,
    TEXT_SIZE = 512,
};

static bool parse_pair(char *pair, double values[KEY_COUNT], struct error *error)
{
    char choices[TEXT_SIZE];
    char *value = pair;
    const char *key = text_trim(strsep(&value, "="));
    int index = name_find(keys, key);
    if (index < 0 || !value)
        return fail(error,
                    "\"%.40s\" is no figure of an oscillator; write KEY=VALUE, where KEY is %s",
                    key, name_choices(keys, choices, sizeof choices));
    if (!parse_number(value, &values[index], error))
        return fail_at(error, "%s", key);
    double size = fabs(values[index]);
    if (size > LARGEST_PPB || (index >= FIRST_LIMIT_KEY && size < SMALLEST_LIMIT_PPB))
        return fail(error, "%s cannot be %g; give it in ppb, or ppb a minute", key, values[index]);
    return true;
}

bool oscillator_parse(const char *text, struct oscillator *oscillator, struct error *error)
{
    char copy[TEXT_SIZE];
    double values[KEY_COUNT];
    for (int i = 0; i < KEY_COUNT; i++)
        values[i] = NAN;
    if (!text_copy(copy, sizeof copy, text))
        return fail(error, "the oscillator's figures are longer than %d bytes", TEXT_SIZE - 1);
    for (char *rest = copy; rest;)
        if (!parse_pair(strsep(&rest, ","), values, error))
            return false;
    for (int i = 0; i < KEY_COUNT; i++)
        if (isnan(values[i]))
            return fail(error, "the oscillator's %s is missing; add ,%s=VALUE", keys[i], keys[i]);
    *oscillator = (struct oscillator){values[0],       values[1],       values[2],      values[3],
                                      fabs(values[4]), fabs(values[5]), fabs(values[6])};
    return true;
}

static struct tcxo_line analyse_row(const struct row *row, const struct result *result,
                                    double opposite, double limit)
{
    double extreme = row->sign > 0 ? result->max : result->min;
    double measured = result->standing == STANDING_COUNTED ? extreme / PPB : NAN;
    double worst_case = row->sign * hypot(measured, opposite);
    double beacon_extreme = row->sign * hypot(worst_case, limit);
    double aged = beacon_extreme + row->sign * row->ageing;
    struct tcxo_line line = {
        .quantity = &row->quantity,
        .steps = {measured, opposite, worst_case, row->sign * limit, beacon_extreme, aged},
    };
    if (result->verdict != VERDICT_NOT_JUDGED)
        line.verdict =
            judge_value(line.quantity, aged, fmax(result->uncertainty / PPB, ALLOWANCE_PPB),
                        row->quantity.limit);
    return line;
}

void tcxo_analyse(const struct result *results, const struct oscillator *oscillator,
                  struct tcxo_line lines[TCXO_ROW_COUNT])
{
    const struct {
        double opposite;
        double limit;
    } given[TCXO_ROW_COUNT] = {
        [TCXO_RESIDUAL] = {0, oscillator->residual_limit},
        [TCXO_STEADY_POSITIVE] = {oscillator->steady_min, oscillator->steady_limit},
        [TCXO_STEADY_NEGATIVE] = {oscillator->steady_max, oscillator->steady_limit},
        [TCXO_RAMP_POSITIVE] = {oscillator->ramp_min, oscillator->ramp_limit},
        [TCXO_RAMP_NEGATIVE] = {oscillator->ramp_max, oscillator->ramp_limit},
    };
    for (int i = 0; i < TCXO_ROW_COUNT; i++)
        lines[i] = analyse_row(&rows[i], &results[rows[i].line], given[i].opposite, given[i].limit);
}
