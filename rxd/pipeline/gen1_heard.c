#include "rxd/pipeline/gen1_heard.h"

#include <string.h>

#include "decoder/bch.h"
#include "dsp/phasor.h"

#define FRAME_REACH_S    0.07  /* a frame sees a burst from this far away */
#define SAME_CARRIER_HZ  100.0 /* with its drift */
#define MAIN_LOBE_HZ     500.0
#define MAIN_LOBE_SHARE  0.7
#define OUTSIDE_SHARE    0.3  /* a frame centred outside a burst holds less than half of it */
#define SIDEBAND_SHARE   0.12 /* at the bit rate; it falls with the square of the distance */
#define SIDEBANDS_HZ     2000.0
#define BY_PRODUCT_SHARE 0.18 /* hard clipping gives 0.11, and a poor mixer's image 0.01 */
#define SAME_TIMING_S    0.0006

bool gen1_burst_explains(const struct gen1_burst *burst, const struct peak *peak, double time_s)
{
    const struct gen1_lock *lock = &burst->lock;
    if (time_s < lock->carrier_start_s - FRAME_REACH_S || time_s > lock->end_s + FRAME_REACH_S)
        return false;
    double distance_hz = fabs(peak->offset_hz - lock->offset_hz);
    bool inside = time_s > lock->carrier_start_s && time_s < lock->end_s;
    if (distance_hz < MAIN_LOBE_HZ && !inside)
        return peak->power < burst->power * OUTSIDE_SHARE;
    if (distance_hz < MAIN_LOBE_HZ)
        return peak->power < burst->power * (distance_hz < SAME_CARRIER_HZ ? 2 : MAIN_LOBE_SHARE);
    return peak->power < burst->power * SIDEBAND_SHARE * pow(GEN1_BIT_RATE_BPS / distance_hz, 2);
}

static bool overlap(const struct gen1_lock *a, const struct gen1_lock *b, double margin_s)
{
    return a->carrier_start_s < b->end_s + margin_s && b->carrier_start_s < a->end_s + margin_s;
}

static bool same_timing(const struct gen1_lock *a, const struct gen1_lock *b)
{
    double first_s = a->first_bit_s - b->first_bit_s;
    double last_s = first_s + GEN1_SHORT_BITS * (1 / a->bit_rate_bps - 1 / b->bit_rate_bps);
    return fabs(first_s) < SAME_TIMING_S && fabs(last_s) < SAME_TIMING_S;
}

static bool is_by_product(const struct gen1_hit *hit, const struct gen1_hit *source)
{
    const struct gen1_lock *lock = &hit->burst.lock;
    const struct gen1_lock *source_lock = &source->burst.lock;
    if (!overlap(lock, source_lock, 0))
        return false;
    bool weaker = hit->burst.power < BY_PRODUCT_SHARE * source->burst.power;
    bool near = fabs(lock->offset_hz - source_lock->offset_hz) < SIDEBANDS_HZ;
    if (hit->record.status == RECORD_UNDECODED)
        return weaker || near;
    int origin = bch_gen1_first.first_bit - 1;
    bool same_word = memcmp(hit->record.bits + origin, source->record.bits + origin,
                            (size_t)bch_gen1_first.length) == 0;
    /* Clipping makes harmonics of each burst and mixes them all, with any timing and either sense.
     */
    bool flawless = hit->record.status == RECORD_DECODED && hit->record.corrected_bits == 0 &&
                    lock->inverted == source_lock->inverted;
    if (hit->record.caveats & CAVEAT_OVERLOAD && (same_word || (weaker && !flawless)))
        return true;
    return same_word && same_timing(lock, source_lock) &&
           (weaker || near || lock->inverted != source_lock->inverted);
}

bool gen1_heard_has_source_of(const struct gen1_heard *heard, const struct gen1_hit *hit)
{
    for (int i = 0; i < heard->count; i++)
        if (is_by_product(hit, &heard->hits[i]))
            return true;
    return false;
}

void gen1_heard_add_neighbours(const struct gen1_heard *heard, const struct gen1_hit *hit,
                               double origin_s, struct scene *scene)
{
    for (const struct gen1_hit *other = heard->hits; other < heard->hits + heard->count; other++) {
        const struct gen1_lock *lock = &other->burst.lock;
        if (other != hit && overlap(lock, &hit->burst.lock, FRAME_REACH_S) &&
            scene->other_count < SCENE_MAX_SIGNALS)
            scene->others[scene->other_count++] = (struct other_signal){
                .offset_hz = lock->offset_hz,
                .power_dbfs = to_db(other->burst.power),
                .start_s = lock->carrier_start_s - origin_s,
                .end_s = lock->end_s - origin_s,
            };
    }
}

void gen1_heard_forget(struct gen1_heard *heard, double time_s)
{
    for (int i = heard->count - 1; i >= 0; i--)
        if (heard->hits[i].measured && heard->hits[i].burst.lock.end_s < time_s)
            heard->hits[i] = heard->hits[--heard->count];
}
