#include "dsp/detect/carriers.h"

#include "dsp/phasor.h"

#define CAPTURE_BINS 2.0
#define SMOOTHING    0.25

enum {
    STEADY_FRAMES = 13, /* the longest burst that we decode, 620 ms, touches 12 */
    HIDDEN_FRAMES = 12, /* a strong burst can hide a steady carrier for as long */
};

static struct carrier *find(struct carriers *carriers, double offset_hz, double within_hz)
{
    for (int i = 0; i < carriers->count; i++)
        if (fabs(carriers->items[i].offset_hz - offset_hz) < within_hz)
            return &carriers->items[i];
    return NULL;
}

static void extend(struct carrier *carrier, const struct peak *peak)
{
    carrier->last_frame = peak->frame;
    carrier->offset_hz = peak->offset_hz;
    carrier->power += SMOOTHING * (peak->power - carrier->power);
    carrier->cn0_dbhz += SMOOTHING * (to_db(peak->power / peak->noise_per_hz) - carrier->cn0_dbhz);
    if (peak->frame - carrier->first_frame >= STEADY_FRAMES - 1)
        carrier->steady = true;
}

void carriers_update(struct carriers *carriers, const struct peaks *peaks, int64_t frame,
                     const struct spectrum_grid *grid)
{
    int kept = 0;
    for (int i = 0; i < carriers->count; i++)
        if (!carriers->items[i].ended)
            carriers->items[kept++] = carriers->items[i];
    carriers->count = kept;

    for (const struct peak *peak = peaks->items; peak < peaks->items + peaks->count; peak++) {
        struct carrier *carrier = find(carriers, peak->offset_hz, CAPTURE_BINS * grid->bin_hz);
        if (carrier)
            extend(carrier, peak);
        else if (carriers->count < CARRIERS_MAX)
            carriers->items[carriers->count++] = (struct carrier){
                .first_frame = frame,
                .last_frame = frame,
                .offset_hz = peak->offset_hz,
                .power = peak->power,
                .cn0_dbhz = to_db(peak->power / peak->noise_per_hz),
            };
    }
    for (struct carrier *each = carriers->items; each < carriers->items + carriers->count; each++)
        each->ended = frame - each->last_frame > (each->steady ? HIDDEN_FRAMES : 0);
}
