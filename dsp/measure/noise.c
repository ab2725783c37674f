#include "dsp/measure/noise.h"

#include "dsp/measure/estimate.h"
#include "dsp/phasor.h"

#define LEAST_NOISE_S  1e-13 /* 130 dB-Hz: what single precision is good for */
#define THERMAL_BOX_S  250e-6
#define LEAST_JUMP_RAD 0.1
#define DROPOUT        0.5 /* of the amplitude */
#define BREAK_SIGMAS   6.0
#define LOUDEST_PART   1.3 /* over the mean, by chance, where the noise is steady */

enum {
    RAMP_CELLS = 10, /* at each end, where the power may still be moving */
    PART_CELLS = 48,
};

double noise_cell_variance(const struct track *track, double density_s)
{
    return noise_variance(density_s, track->cell_s - 2 * CELL_INSET_S);
}

double noise_between(const struct track *track, double density_s, double from_s, double to_s)
{
    double others = scene_noise_density(track->scene, track_carrier_hz(track), from_s, to_s);
    return density_s + others / square(track->amplitude);
}

/* Second differences are blind to the carrier and its drift, and have six times the variance. */
static double thermal_density_s(const struct track *track)
{
    const struct baseband *baseband = &track->baseband;
    double rate_hz = baseband->span.rate_hz;
    long box = lround(THERMAL_BOX_S * rate_hz);
    long end = lround(track_time_s(track, track->plain_count - 1) * rate_hz);
    double sum = 0;
    int count = 0;
    for (long i = lround(track_time_s(track, RAMP_CELLS) * rate_hz); i + 3 * box <= end; i += box) {
        sum += power_of(baseband_mean_of(baseband, i, box) -
                        2 * baseband_mean_of(baseband, i + box, box) +
                        baseband_mean_of(baseband, i + 2 * box, box));
        count++;
    }
    return count < 100 ? NAN : sum / count / 6 * (double)box / rate_hz / square(track->amplitude);
}

/* Only noise changes the amplitude from one box to the next in the middle of a cell. */
static double amplitude_density_s(const struct track *track, int first, int end)
{
    const struct baseband *baseband = &track->baseband;
    double sum = 0;
    for (int i = first; i < end; i++) {
        double middle_s = track_time_s(track, i + 0.5);
        sum += square(cabs(baseband_mean(baseband, middle_s - THERMAL_BOX_S, middle_s)) -
                      cabs(baseband_mean(baseband, middle_s, middle_s + THERMAL_BOX_S)));
    }
    return sum / (end - first) * THERMAL_BOX_S / square(track->amplitude);
}

static double loudest_density_s(const struct track *track)
{
    double loudest_s = 0;
    for (int end = track->count - RAMP_CELLS; end >= RAMP_CELLS + PART_CELLS; end -= PART_CELLS)
        loudest_s = fmax(loudest_s, amplitude_density_s(track, end - PART_CELLS, end));
    return loudest_s / LOUDEST_PART;
}

static double mean_phase_rad(const struct track *track, int first, int count)
{
    double sum = 0;
    for (int i = first; i < first + count; i++)
        sum += track->cells[i].phase_rad;
    return sum / count;
}

static bool straddles_modulation(const struct track *track, int first, int end)
{
    return first < track->plain_count && end > track->plain_count;
}

/* The mean square of the second differences of the phase, taken in blocks of `size` cells. */
static double phase_roughness(const struct track *track, int size)
{
    double sum = 0;
    int count = 0;
    for (int i = 2; i + 3 * size <= track->count - 2; i += (size + 1) / 2) {
        if (straddles_modulation(track, i, i + 3 * size))
            continue;
        sum += square(mean_phase_rad(track, i, size) - 2 * mean_phase_rad(track, i + size, size) +
                      mean_phase_rad(track, i + 2 * size, size));
        count++;
    }
    return count ? sum / count : 0;
}

/* What blocks of cells show beyond `doubt` times the white noise. */
static double walk_rad2_per_s(const struct track *track, double variance, int size, double doubt)
{
    double excess = phase_roughness(track, size) - doubt * 6 * variance / size;
    return fmax(excess, 0) / (size * track->cell_s);
}

static double complex mean_bare(const struct track *track, int first, int count)
{
    double complex sum = 0;
    for (int i = first; i < first + count; i++)
        sum += track->cells[i].bare;
    return sum / count;
}

/* The chord of the angle between the `size` cells before cell `i` and those from it on. */
static double jump_at(const struct track *track, int i, int size)
{
    if (straddles_modulation(track, i - size, i + size))
        return 0;
    return 2 *
           sin(fabs(carg(mean_bare(track, i, size) * conj(mean_bare(track, i - size, size)))) / 2);
}

/* Looks for a change from one block to the next that dwarfs the noise and all the others. */
static bool has_break(const struct track *track, const struct burst_noise *noise, int size)
{
    int first = RAMP_CELLS + size, end = track->count - RAMP_CELLS - size;
    double usual_rad = 0;
    for (int i = first; i < end; i++)
        usual_rad += jump_at(track, i, size) / (end - first);
    double least_rad = fmax(BREAK_SIGMAS * usual_rad * sqrt(M_PI / 2), LEAST_JUMP_RAD);

    for (int i = first; i < end; i++) {
        double density_s = noise_between(track, noise->thermal_s, track_time_s(track, i - size),
                                         track_time_s(track, i + size));
        double chance = BREAK_SIGMAS * sqrt(noise_cell_variance(track, density_s) / size);
        if (cabs(mean_bare(track, i, size)) < fmin(DROPOUT, 1 - chance) ||
            jump_at(track, i, size) > fmax(M_SQRT2 * chance, least_rad))
            return true;
    }
    return false;
}

struct burst_noise noise_measure(const struct track *track)
{
    double cells_s = phase_roughness(track, 1) / 6 / noise_cell_variance(track, 1);
    double thermal_s = thermal_density_s(track);
    struct burst_noise noise = {.thermal_s =
                                    fmax(isnan(thermal_s) ? cells_s : thermal_s, LEAST_NOISE_S)};
    noise.loudest_s = fmax(noise.thermal_s, loudest_density_s(track));
    noise.phase_s = fmax(noise.thermal_s, cells_s);

    double variance = noise_cell_variance(track, noise.phase_s);
    noise.walk_rad2_per_s =
        fmax(walk_rad2_per_s(track, variance, 8, 1.4), walk_rad2_per_s(track, variance, 32, 2.2));
    noise.broken = has_break(track, &noise, 1) || has_break(track, &noise, 8);
    return noise;
}
