/*
 * The noise is followed in groups of bins as a mean of logarithms, which a few strong bins hardly
 * move. It is averaged over time while it is steady, and follows at once when it steps.
 */
#include "dsp/detect/detector.h"

#include <stdlib.h>
#include <string.h>

#include "dsp/phasor.h"
#include "dsp/vector.h"

/* Noise passes this about once in two seconds over 100 kHz; a burst of 26 dB-Hz does 24 times
 * in 25. */
#define THRESHOLD     12.5
#define RISE_RATIO    2.5f
#define DYNAMIC_RANGE 3e8 /* what is further below the frame's strongest bin is rounding */

/* Natural logarithms of power. One frame's figure for a group scatters by 0.16. */
#define MEAN_OVER_LOG_MEAN 0.577 /* Euler's constant, as noise power is exponential */
#define STEP               0.6
#define LAG                0.25 /* how far the level in use may lie below the frame's own */

enum {
    GROUP_BINS = 128,
    AVERAGED_FRAMES = 16,
    RISE_FRAMES = 3,
    RISE_BINS = 3, /* each side: a tone may have drifted this far in that time */
    EDGE = RISE_BINS,
};

struct group {
    double noise_log;
    int averaged;
    double noise; /* in this frame */
    float strongest;
};

struct detector {
    struct spectrum_grid grid;
    double least_noise; /* in a bin */
    int64_t frames;
    float *powers; /* RISE_FRAMES + 1 rows, with EDGE zeros on each side */
    int group_count;
    struct group *groups;
    struct peaks peaks;
};

static size_t row_size(const struct detector *detector)
{
    return (size_t)detector->grid.bins + 2 * (size_t)EDGE;
}

static float *row(const struct detector *detector, int64_t frame)
{
    size_t index = (size_t)((frame + RISE_FRAMES + 1) % (RISE_FRAMES + 1));
    return detector->powers + index * row_size(detector) + EDGE;
}

static int group_start(const struct detector *detector, int group)
{
    return (int)((int64_t)detector->grid.bins * group / detector->group_count);
}

struct detector *detector_create(const struct spectrum_grid *grid, double least_noise_per_hz)
{
    struct detector *detector = calloc(1, sizeof *detector);
    if (!detector)
        return NULL;
    detector->grid = *grid;
    detector->least_noise = least_noise_per_hz * grid->noise_bandwidth_hz;
    detector->group_count = grid->bins < GROUP_BINS ? 1 : grid->bins / GROUP_BINS;
    detector->powers = calloc((RISE_FRAMES + 1) * row_size(detector), sizeof *detector->powers);
    detector->groups = calloc((size_t)detector->group_count, sizeof *detector->groups);
    if (!detector->powers || !detector->groups) {
        detector_destroy(detector);
        return NULL;
    }
    return detector;
}

void detector_destroy(struct detector *detector)
{
    if (!detector)
        return;
    free(detector->powers);
    free(detector->groups);
    free(detector);
}

void detector_reset(struct detector *detector)
{
    detector->frames = 0;
    memset(detector->powers, 0, (RISE_FRAMES + 1) * row_size(detector) * sizeof *detector->powers);
}

/*
 * Fills `powers`, and returns the mean of their natural logarithms. A float's bits, read as an
 * integer, are its logarithm to within 0.03, and put positive floats in order.
 */
VECTORISED static double take_powers(const float *restrict values, int count,
                                     float *restrict powers, float *strongest)
{
    int32_t sum = 0;
    int32_t most = 0;
    for (long k = 0; k < count; k++) {
        float power = values[2 * k] * values[2 * k] + values[2 * k + 1] * values[2 * k + 1];
        int32_t bits;
        memcpy(&bits, &power, sizeof bits);
        powers[k] = power;
        sum += bits >> 15;
        most = bits > most ? bits : most;
    }
    memcpy(strongest, &most, sizeof most);
    return M_LN2 * (sum / (256.0 * count) - 126.941);
}

static void follow_noise(struct group *group, double now_log, bool afresh)
{
    if (afresh || fabs(now_log - group->noise_log) > STEP)
        group->averaged = 0;
    if (group->averaged < AVERAGED_FRAMES)
        group->averaged++;
    group->noise_log += (now_log - group->noise_log) / group->averaged;
    group->noise = exp(fmax(group->noise_log, now_log - LAG) + MEAN_OVER_LOG_MEAN);
}

static bool is_rising(const struct detector *detector, int bin, float power)
{
    const float *before = row(detector, detector->frames - RISE_FRAMES) + bin;
    for (int k = -RISE_BINS; k <= RISE_BINS; k++)
        if (power < RISE_RATIO * before[k])
            return false;
    return true;
}

static void add_peak(struct detector *detector, int bin, double noise)
{
    const float *power = row(detector, detector->frames) + bin;
    double below = sqrtf(power[-1]);
    double above = sqrtf(power[1]);
    double between = 2 * (above - below) / (below + 2 * sqrtf(power[0]) + above); /* for Hann */
    struct peaks *peaks = &detector->peaks;
    struct peak *place = &peaks->items[0];
    if (peaks->count < DETECTOR_MAX_PEAKS) {
        place += peaks->count++;
    } else {
        for (int i = 1; i < peaks->count; i++)
            if (peaks->items[i].power < place->power)
                place = &peaks->items[i];
        if (place->power > power[0])
            return;
    }
    *place = (struct peak){
        .frame = detector->frames,
        .bin = bin,
        .offset_hz = detector->grid.first_hz + (bin + between) * detector->grid.bin_hz,
        .power = power[0],
        .noise_per_hz = noise / detector->grid.noise_bandwidth_hz,
        .rising = is_rising(detector, bin, power[0]),
    };
}

const struct peaks *detector_examine(struct detector *detector, const float complex *bins)
{
    float *powers = row(detector, detector->frames);
    double strongest = 0;
    for (int g = 0; g < detector->group_count; g++) {
        struct group *group = &detector->groups[g];
        int start = group_start(detector, g);
        double now_log =
            take_powers((const float *)(bins + start), group_start(detector, g + 1) - start,
                        powers + start, &group->strongest);
        follow_noise(group, now_log, detector->frames < 2); /* frame 0 is half empty */
        group->noise = fmax(group->noise, detector->least_noise);
        strongest = fmax(strongest, group->strongest);
    }
    detector->peaks.count = 0;
    for (int g = 0; g < detector->group_count; g++) {
        const struct group *group = &detector->groups[g];
        double threshold = fmax(THRESHOLD * group->noise, strongest / DYNAMIC_RANGE);
        if (group->strongest <= threshold)
            continue;
        for (int bin = group_start(detector, g); bin < group_start(detector, g + 1); bin++)
            if (powers[bin] > threshold && powers[bin] > powers[bin - 1] &&
                powers[bin] >= powers[bin + 1])
                add_peak(detector, bin, group->noise);
    }
    detector->frames++;
    return &detector->peaks;
}

double detector_noise_per_hz(const struct detector *detector)
{
    double sum = 0;
    for (int g = 0; g < detector->group_count; g++)
        sum += detector->groups[g].noise_log;
    return exp(sum / detector->group_count + MEAN_OVER_LOG_MEAN) /
           detector->grid.noise_bandwidth_hz;
}

void detector_spectrum(const struct detector *detector, float *levels_dbfs, int count)
{
    const float *powers = row(detector, detector->frames - 1);
    int64_t bins = detector->grid.bins;
    for (int i = 0; i < count; i++) {
        int64_t bin = bins * i / count;
        float most = powers[bin];
        while (++bin < bins * (i + 1) / count)
            most = powers[bin] > most ? powers[bin] : most;
        levels_dbfs[i] = 10 * log10f(most + 1e-20f);
    }
}
