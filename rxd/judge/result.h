/* One line of a report: the extremes of a figure over a series, and the verdict on them. */
#pragma once

#include "rxd/record/record.h"

/* In order of worth. A result keeps the extremes of its worthiest readings only. */
enum standing {
    STANDING_NONE,
    STANDING_PROVISIONAL, /* from too few bursts */
    STANDING_EXCUSED,     /* true, but the limit does not apply */
    STANDING_COUNTED,
};

/* All zeros is a result without readings. */
struct result {
    enum standing standing;
    int count;
    int judged;
    double min;
    double max;
    double last;
    double uncertainty; /* the largest that is known, or NaN */
    struct limit limit; /* behind the verdict */
    enum verdict verdict;
    const char *note; /* a constant phrase, or NULL */
};

/* Takes in one reading, unless its value is NaN. Only a counted one has a verdict. */
void result_add(struct result *result, const struct measurement *reading, enum standing standing,
                const char *note);

/* Takes in a result from later bursts. */
void result_merge(struct result *result, const struct result *later);

/* What a reader should know about the verdict, above all why there is none; or NULL. */
const char *result_note(const struct result *result);
