#include "dsp/measure/levels.h"

#include "dsp/phasor.h"

/*
 * An edge that rings has not settled within half a bit. So a level is read late in the pulses that
 * last a whole bit, unless that leaves so little signal that noise would be the greater error.
 */
#define LATE_WAIT_S    1250e-6
#define EARLY_WAIT_S   550e-6
#define BEFORE_EDGE_S  400e-6
#define LATE_NOISE_RAD 0.004

struct reading {
    double complex mean;
    double length_s;
};

static struct reading read_level(const struct track *track, int level, double wait_s)
{
    double complex sum = 0;
    double length_s = 0;
    int pulse = track->plain_count;
    for (int i = pulse + 1; i < track->count - 1; i++) {
        if (track->cells[i].level == track->cells[pulse].level)
            continue;
        double from_s = track_time_s(track, pulse) + wait_s;
        double to_s = track_time_s(track, i) - BEFORE_EDGE_S;
        if (track->cells[pulse].level == level && to_s > from_s) {
            sum += track_mean(track, i - 1, from_s, to_s) * (to_s - from_s);
            length_s += to_s - from_s;
        }
        pulse = i;
    }
    return (struct reading){sum / length_s, length_s};
}

static struct levels read_levels(const struct track *track, double density_s, double wait_s)
{
    struct reading high = read_level(track, 1, wait_s), low = read_level(track, -1, wait_s);
    double both_variance = noise_variance(density_s, high.length_s + low.length_s);
    double amplitude = (cabs(high.mean) + cabs(low.mean)) / 2;
    return (struct levels){
        .high_rad = {carg(high.mean), sqrt(noise_variance(density_s, high.length_s))},
        .low_rad = {carg(low.mean), sqrt(noise_variance(density_s, low.length_s))},
        .amplitude = {amplitude, amplitude * sqrt(both_variance)},
        .wait_s = wait_s,
    };
}

struct levels levels_measure(const struct track *track, const struct burst_noise *noise)
{
    double density_s = noise_between(track, noise->phase_s, track_time_s(track, track->plain_count),
                                     track_time_s(track, track->count));
    struct levels levels = read_levels(track, density_s, LATE_WAIT_S);
    if (!(fmax(levels.high_rad.sigma, levels.low_rad.sigma) <= LATE_NOISE_RAD))
        levels = read_levels(track, density_s, EARLY_WAIT_S);

    double ripple = scene_ripple(track->scene, track_carrier_hz(track), track_bit_rate_bps(track),
                                 BEFORE_EDGE_S);
    double ripple_rad = ripple / track->amplitude / 2;
    levels.high_rad = estimate_widened(levels.high_rad, ripple_rad);
    levels.low_rad = estimate_widened(levels.low_rad, ripple_rad);
    return levels;
}

/* A tail about as slow as the edge, and the part of any ringing that survives a mean. */
double levels_unsettled_rad(const struct levels *levels, double edge_s, double ringing)
{
    double swing_rad = levels->high_rad.value - levels->low_rad.value;
    return 1e-4 + swing_rad * (0.04 * exp(-levels->wait_s / edge_s) + 0.15 * ringing);
}
