/* From a second-generation burst's soft bits to a message that can be trusted, or to none. */
#pragma once

#include "dsp/gen2/slicer.h"
#include "rxd/record/record.h"

/*
 * Fills in the record's bits and status, and `sent` with what was on the air, the beacon's own
 * errors included. Returns false if that is in doubt.
 */
bool gen2_frame_read(const struct gen2_soft *soft, struct record *record, uint8_t sent[GEN2_BITS]);
