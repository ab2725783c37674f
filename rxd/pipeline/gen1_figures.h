/* Measures a first-generation burst by the receiver's clock, and fills in its record. */
#pragma once

#include "dsp/gen1/burst.h"
#include "dsp/measure/scene.h"
#include "dsp/samples.h"
#include "dsp/trace.h"
#include "rxd/record/record.h"

#define GEN1_FIGURES_MAX_SPAN_S 0.9
#define GEN1_FIGURES_MARGIN_S   0.06 /* wanted each side of the burst */

struct gen1_figures;

/* For spans at `rate_hz`. Returns NULL if memory is short. */
struct gen1_figures *gen1_figures_create(double rate_hz);
void gen1_figures_destroy(struct gen1_figures *figures);

/*
 * On entry the record has its status and the caveats that the pipeline knows. This adds the
 * measurements, cn0_dbhz, offset_hz, offset_s, offset_uncertainty_s, reference.frequency_noise_hz
 * and further caveats, and replaces `traces`. It allocates nothing.
 *
 * offset_s counts from the span's first sample; where the start was missed, it is the lock's
 * carrier_start_s and its uncertainty is NaN. offset_hz and the three frequencies count from the
 * span's centre.
 */
void gen1_figures_measure(struct gen1_figures *figures, const struct span *span,
                          const struct gen1_lock *lock, const struct scene *scene,
                          struct record *record, struct traces *traces);
