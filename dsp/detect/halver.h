/* Reads the history at half its rate, for a band that fills less than half of it. */
#pragma once

#include "dsp/history.h"

#define HALVER_FLAT_SHARE 0.205 /* of the history's rate, each side of 0 Hz */

enum {
    HALVER_PAIRS = 16,              /* of taps that are not zero */
    HALVER_REACH = 2 * HALVER_PAIRS /* how many of the history's samples it looks ahead */
};

struct halver {
    float taps[HALVER_PAIRS];
};

void halver_init(struct halver *halver);

/* Output n stands at the history's sample `first` + 2 n. */
void halver_read(const struct halver *halver, const struct history *history, int64_t first,
                 size_t count, float complex *out);
