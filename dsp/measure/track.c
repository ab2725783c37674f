#include "dsp/measure/track.h"

#include "dsp/measure/estimate.h"
#include "dsp/measure/regression.h"
#include "dsp/phasor.h"

#define END_GUARD_S   3e-3  /* the lock knows the ends of a burst no better */
#define SMOOTHING_SNR 150.0 /* wanted of the cells on each side of the one being smoothed */
#define SURE_DISTANCE 12.0  /* in units of a cell's noise power: odds of e^12 */

enum {
    MIN_REACH = 6,
    MAX_REACH = 48,
    PASSES = 3,

    START_DOUBT = 16, /* cells before the lock's first bit that may turn out to be modulated */
};

double track_time_s(const struct track *track, double cell)
{
    return track->start_s + cell * track->cell_s;
}

int track_cell_at(const struct track *track, double time_s)
{
    return (int)clamp((time_s - track->start_s) / track->cell_s, 0, track->count - 1);
}

double complex track_mean(const struct track *track, int cell, double from_s, double to_s)
{
    return baseband_mean(&track->baseband, from_s, to_s) * phasor(-track->cells[cell].smooth_rad);
}

double track_carrier_hz(const struct track *track)
{
    return chirp_at(track->baseband.carrier, track_time_s(track, track->count / 2.0));
}

double track_bit_rate_bps(const struct track *track)
{
    return 0.5 / track->cell_s;
}

static int pattern_of(const struct track *track, int i)
{
    int before = i > 0 ? track->cells[i - 1].level : 0;
    int after = i + 1 < track->count ? track->cells[i + 1].level : 0;
    return 9 * (track->cells[i].level + 1) + 3 * (before + 1) + after + 1;
}

static int level_of(int pattern)
{
    return pattern / 9 - 1;
}

/* A triangular mean of the bare cells from `first` up to `end`, unwrapped from `phase_rad` on. */
static double smooth_part(struct track *track, int first, int end, double phase_rad)
{
    for (int i = first; i < end; i++) {
        double complex sum = 0;
        int from = i - track->reach < first ? first : i - track->reach;
        for (int j = from; j <= i + track->reach && j < end; j++)
            sum += (track->reach + 1 - fabs((double)j - i)) * track->cells[j].bare;
        phase_rad += remainder(carg(sum) - phase_rad, TWO_PI);
        track->cells[i].smooth_rad = phase_rad;
    }
    return phase_rad;
}

static void smooth(struct track *track)
{
    double phase_rad = smooth_part(track, 0, track->plain_count, 0);
    smooth_part(track, track->plain_count, track->count, phase_rad);
}

/* The noise power of a cell: a weak burst's, well enough; a strong one's, overstated. */
static double scatter(const struct track *track)
{
    double sum = 0;
    for (int i = 0; i < track->count; i++)
        sum += power_of(track->cells[i].bare - phasor(track->cells[i].smooth_rad));
    return sum / track->count;
}

/* Finds the mean cell of each level and pattern, against the smoothed phase. */
static void learn_patterns(struct track *track)
{
    double complex sums[TRACK_PATTERNS] = {0}, level_sums[3] = {0};
    int counts[TRACK_PATTERNS] = {0}, level_counts[3] = {0};
    for (int i = 0; i < track->count; i++) {
        const struct cell *cell = &track->cells[i];
        double complex turned = cell->mean * phasor(-cell->smooth_rad);
        sums[pattern_of(track, i)] += turned;
        counts[pattern_of(track, i)]++;
        level_sums[cell->level + 1] += turned;
        level_counts[cell->level + 1]++;
    }

    track->amplitude = 0;
    for (int level = 0; level < 3; level++) {
        track->gains[level] = level_counts[level] ? level_sums[level] / level_counts[level] : 0;
        track->amplitude += cabs(level_sums[level]) / track->count;
    }

    /* Patterns differ by about 0.05 rad, so a rare one in noise is drawn to its level's mean. */
    double pull = scatter(track) / square(0.05);
    for (int p = 0; p < TRACK_PATTERNS; p++) {
        double complex gain = track->gains[level_of(p) + 1];
        track->inverses[p] = gain != 0 ? phasor(-carg(sums[p] + pull * gain)) / cabs(gain) : 0;
    }
}

static void strip_modulation(struct track *track)
{
    for (int i = 0; i < track->count; i++)
        track->cells[i].bare = track->cells[i].mean * track->inverses[pattern_of(track, i)];
}

void track_follow(struct track *track)
{
    for (int i = 0; i < track->count; i++) {
        struct cell *cell = &track->cells[i];
        cell->mean = baseband_mean(&track->baseband, track_time_s(track, i) + CELL_INSET_S,
                                   track_time_s(track, i + 1) - CELL_INSET_S);
    }

    /* The phase and the patterns each depend on the other, and settle over the calls. */
    strip_modulation(track);
    for (int pass = 0; pass < PASSES; pass++) {
        smooth(track);
        learn_patterns(track);
        strip_modulation(track);
    }

    /* The quadrature part, and not the angle, because it stays linear in any noise. */
    for (int i = 0; i < track->count; i++) {
        struct cell *cell = &track->cells[i];
        cell->phase_rad = cell->smooth_rad + cimag(cell->bare * phasor(-cell->smooth_rad));
    }
}

void track_retune(struct track *track)
{
    bool both_parts = track->plain_count > 0 && track->plain_count < track->count;
    struct regression regression = {.terms = both_parts ? 4 : 3};
    for (int i = 0; i < track->count; i++) {
        double t = track_time_s(track, i + 0.5);
        regression_add(&regression, (double[]){1, t, t * t / 2, i < track->plain_count},
                       track->cells[i].phase_rad);
    }
    struct regression_fit fit;
    if (!regression_solve(&regression, &fit))
        return;
    struct chirp carrier = track->baseband.carrier;
    carrier.start_hz += fit.coefficients[1] / TWO_PI;
    carrier.drift_hz_per_s += fit.coefficients[2] / TWO_PI;
    baseband_tune(&track->baseband, carrier);
    track_follow(track);
}

static int likeliest_level(const struct track *track, int i, bool may_be_plain, double margin)
{
    const struct cell *cell = &track->cells[i];
    double complex turned = cell->mean * phasor(-cell->smooth_rad);
    int best = 0;
    double least = INFINITY;
    for (int level = -1; level <= 1; level++) {
        if (level == 0 && !may_be_plain)
            continue;
        double complex expected = level ? track->gains[level + 1] : track->amplitude;
        double distance = power_of(turned - expected) + (level == cell->level ? 0 : margin);
        if (distance < least) {
            least = distance;
            best = level;
        }
    }
    return best;
}

int track_correct_levels(struct track *track)
{
    double swing_power = power_of(track->gains[2] - track->gains[0]);
    double noise_power = scatter(track) * square(track->amplitude);
    double margin = clamp(SURE_DISTANCE * noise_power, swing_power / 16, INFINITY);
    int first = track->plain_count > START_DOUBT ? track->plain_count - START_DOUBT : 0;
    int corrected = 0;

    track->plain_count = first;
    for (int i = first; i < track->count; i++) {
        int level = likeliest_level(track, i, track->plain_count == i, margin);
        corrected += level != track->cells[i].level;
        track->cells[i].level = level;
        track->plain_count += level == 0;
    }
    return corrected;
}

static int level_in(const struct gen1_lock *lock, int half_bit)
{
    if (half_bit < 0)
        return 0;
    bool starts_high = (lock->bits[half_bit / 2] != 0) != lock->inverted;
    return starts_high == (half_bit % 2 == 0) ? 1 : -1;
}

/* Cells are numbered here in half-bits from `anchor_s`: the first bit, or a plain burst's end. */
static void lay_out(struct track *track, const struct gen1_lock *lock)
{
    bool modulated = lock->bit_count > 0 && isfinite(lock->first_bit_s);
    double last_s = baseband_end_s(&track->baseband);
    double anchor_s = modulated ? lock->first_bit_s : fmin(lock->end_s - END_GUARD_S, last_s);
    double begin_s = lock->carrier_start_s > 0 ? lock->carrier_start_s + END_GUARD_S : 0;

    track->cell_s = 0.5 / (modulated ? lock->bit_rate_bps : GEN1_BIT_RATE_BPS);
    double first = ceil((begin_s - CELL_INSET_S - anchor_s) / track->cell_s);
    double in_span = floor((last_s + CELL_INSET_S - anchor_s) / track->cell_s);
    double end = fmin(in_span, modulated ? 2 * lock->bit_count : 0);

    track->start_s = anchor_s + first * track->cell_s;
    track->count = (int)clamp(end - first, 0, TRACK_MAX_CELLS);
    track->plain_count = (int)clamp(-first, 0, track->count);
    for (int i = 0; i < track->count; i++)
        track->cells[i].level = level_in(lock, (int)first + i);
}

bool track_start(struct track *track, const struct gen1_lock *lock)
{
    lay_out(track, lock);
    if (track->count < TRACK_MIN_CELLS)
        return false;

    double cell_snr = from_db(lock->cn0_dbhz) * track->cell_s;
    track->reach = (int)clamp(SMOOTHING_SNR / cell_snr, MIN_REACH, MAX_REACH);
    for (int p = 0; p < TRACK_PATTERNS; p++)
        track->inverses[p] = phasor(-GEN1_DEVIATION_RAD * level_of(p));
    double start_hz = lock->offset_hz - lock->drift_hz_per_s * lock->carrier_start_s;
    baseband_tune(&track->baseband, (struct chirp){start_hz, lock->drift_hz_per_s});
    track_follow(track);
    return track->amplitude > 0;
}
