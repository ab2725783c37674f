#include "dsp/measure/scene.h"

#include "dsp/phasor.h"

/* Signals closer than this beat too slowly to be told from the carrier. */
#define CLOSEST_HZ 10.0
/* Most of a burst's power lies this close to its carrier. */
#define BURST_REACH_HZ 600.0
/* The amplitude of the strongest line in a modulated burst. */
#define BURST_LINE 0.5
/* How far the detector may be wrong about another signal's frequency. */
#define OFFSET_TOLERANCE_HZ 25.0

void scene_add(struct scene *scene, struct other_signal other)
{
    if (scene->other_count < SCENE_MAX_SIGNALS)
        scene->others[scene->other_count++] = other;
}

bool other_overlaps(const struct other_signal *other, double from_s, double to_s)
{
    return !(other->start_s > to_s) && !(other->end_s < from_s);
}

static double distance_hz(const struct other_signal *other, double carrier_hz)
{
    double apart_hz = fabs(other->offset_hz - carrier_hz);
    if (!other->steady && apart_hz > 2 * BURST_REACH_HZ)
        apart_hz -= BURST_REACH_HZ;
    return fmax(apart_hz, CLOSEST_HZ);
}

double scene_noise_density(const struct scene *scene, double carrier_hz, double from_s, double to_s)
{
    /* A mean over T passes at most 1 / (pi f T) of a tone's amplitude, and 1 / T of white noise. */
    double density = 0;
    for (int i = 0; i < scene->other_count; i++) {
        const struct other_signal *other = &scene->others[i];
        if (other_overlaps(other, from_s, to_s))
            density += from_db(other->power_dbfs) / (M_PI * distance_hz(other, carrier_hz));
    }
    return density;
}

double scene_ripple(const struct scene *scene, double carrier_hz, double bit_rate_bps,
                    double width_s)
{
    double ripple = 0;
    for (int i = 0; i < scene->other_count; i++) {
        const struct other_signal *other = &scene->others[i];
        if (fabs(remainder(other->offset_hz - carrier_hz, bit_rate_bps)) > OFFSET_TOLERANCE_HZ)
            continue;
        double passed = fmin(1, 1 / (M_PI * distance_hz(other, carrier_hz) * width_s));
        ripple += sqrt(from_db(other->power_dbfs)) * passed * (other->steady ? 1 : BURST_LINE);
    }
    return ripple;
}
