/* Decodes a first-generation burst that is too weak alone, with earlier bursts of its beacon. */
#pragma once

#include "decoder/bch.h"
#include "decoder/message.h"

enum {
    COMBINER_MEMORY = 256
};

struct hearing {
    float llr[MESSAGE_LONG_BITS]; /* ln(P(1) / P(0)) of each bit */
    double time_s;
    double frequency_hz;
};

/* All zeros is empty. */
struct combiner {
    struct hearing hearings[COMBINER_MEMORY];
    uint64_t count; /* ever remembered */
};

void combiner_remember(struct combiner *combiner, const struct hearing *hearing);

/*
 * Finds the word of `code` in `hearing`. Returns how many bursts that took, this one included, or
 * 0 if no word can be trusted. The burst's own bits must speak for the word against its close
 * neighbours, so that another beacon's word, or an earlier position, is not taken for it.
 */
int combiner_decode(const struct combiner *combiner, const struct hearing *hearing,
                    const struct bch_code *code, uint8_t *word);
