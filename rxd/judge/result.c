/* The extremes of a figure over a series, and the verdict on them. */
#include "rxd/judge/result.h"

#include <stddef.h>

void result_merge(struct result *result, const struct result *later)
{
    if (later->standing > result->standing) {
        *result = *later;
        return;
    }
    if (later->standing >= STANDING_EXCUSED || later->standing == result->standing)
        result->last = later->last;
    if (later->standing < result->standing)
        return;

    result->count += later->count;
    result->judged += later->judged;
    result->min = fmin(result->min, later->min);
    result->max = fmax(result->max, later->max);
    result->uncertainty = fmax(result->uncertainty, later->uncertainty);
    if (later->verdict >= result->verdict) {
        result->verdict = later->verdict;
        result->limit = later->limit;
        result->note = later->note;
    }
}

void result_add(struct result *result, const struct measurement *reading, enum standing standing,
                const char *note)
{
    if (!isfinite(reading->value))
        return;
    enum verdict verdict = standing == STANDING_COUNTED ? reading->verdict : VERDICT_NOT_JUDGED;
    struct result one = {
        .standing = standing,
        .count = 1,
        .judged = verdict != VERDICT_NOT_JUDGED,
        .min = reading->value,
        .max = reading->value,
        .last = reading->value,
        .uncertainty = reading->uncertainty,
        .limit = {reading->limit_min, reading->limit_max},
        .verdict = verdict,
        .note = note,
    };
    result_merge(result, &one);
}

const char *result_note(const struct result *result)
{
    if (result->note || result->judged == result->count || !limit_exists(result->limit))
        return result->note;
    if (result->judged > 0)
        return "some readings could not be judged";
    if (isnan(result->uncertainty))
        return "the uncertainty is not known; see the receiver's calibration and warnings";
    return "too uncertain to judge";
}
