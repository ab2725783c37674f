/* Decides what a first-generation burst's soft bits say, and how far that can be trusted. */
#pragma once

#include "decoder/soft_combiner.h"
#include "dsp/gen1/soft.h"
#include "rxd/record/record.h"

/* Whether the bits are a beacon's: they have a sync word, or are too clean to be anything else. */
bool gen1_frame_is_plausible(const struct gen1_soft *soft);

/*
 * Fills the record's status, its bits as received and as corrected, and the caveats about them.
 * With a `combiner`, which may be NULL, earlier bursts help where `hearing` alone is too weak.
 */
void gen1_frame_read(const struct gen1_soft *soft, const struct combiner *combiner,
                     const struct hearing *hearing, struct record *record);
