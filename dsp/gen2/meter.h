/* Measures a second-generation burst whose bits are known. Times and frequencies are the span's. */
#pragma once

#include "dsp/gen2/envelope.h"
#include "dsp/gen2/modulation.h"
#include "dsp/measure/scene.h"

struct gen2_reading {
    struct modulation modulation;
    struct burst_edge start;
    struct burst_edge end;
    struct estimate duration_s;
    struct estimate power_dbfs;
    struct estimate mask_margin_db;
    bool whole_mask; /* was in view */
    bool disturbed;  /* by another signal, for a part of the time */
    double cn0_dbhz;
};

struct gen2_meter;

/* It borrows `filter`, and tunes it as it needs. Returns NULL if memory ran out. */
struct gen2_meter *gen2_meter_create(struct chip_filter *filter, double rate_hz, double longest_s);
void gen2_meter_destroy(struct gen2_meter *meter);

/*
 * Returns false if the burst is cut too short, or swamped. The traces are `frequency` (Hz from that
 * of the preamble, over ms), and `power_ramp`, `spectrum` and `mask` as for the first generation.
 */
bool gen2_meter_read(struct gen2_meter *meter, const struct span *span,
                     const struct gen2_lock *lock, const uint8_t *bits, const struct scene *scene,
                     struct gen2_reading *reading, struct traces *traces);
