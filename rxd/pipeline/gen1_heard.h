/*
 * The bursts of the last moments. A strong burst raises tones all over the band: its sidebands, its
 * image, and the products of clipping. This tells those from other beacons.
 */
#pragma once

#include "dsp/detect/detector.h"
#include "dsp/gen1/demodulator.h"
#include "dsp/measure/scene.h"
#include "rxd/record/record.h"

enum {
    GEN1_HEARD_MAX = 64
};

struct gen1_hit {
    struct gen1_burst burst;
    struct record record;
    bool measured;
};

/* All zeros is empty. */
struct gen1_heard {
    int count;
    struct gen1_hit hits[GEN1_HEARD_MAX];
};

/* Whether a tone seen at `time_s` is no more than `burst` itself puts there. */
bool gen1_burst_explains(const struct gen1_burst *burst, const struct peak *peak, double time_s);

/* Whether `hit` is only a by-product of a burst that was already heard. */
bool gen1_heard_has_source_of(const struct gen1_heard *heard, const struct gen1_hit *hit);

/* Adds the bursts that overlap `hit` to its scene, with times counted from `origin_s`. */
void gen1_heard_add_neighbours(const struct gen1_heard *heard, const struct gen1_hit *hit,
                               double origin_s, struct scene *scene);

/* Forgets the measured bursts that ended before `time_s`. */
void gen1_heard_forget(struct gen1_heard *heard, double time_s);
