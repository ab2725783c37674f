#include "dsp/measure/quiet.h"

#include "dsp/measure/estimate.h"
#include "dsp/phasor.h"

#define HARMLESS  3e-3   /* of the carrier's amplitude */
#define ONE_SIDED 4.0    /* times the amplitude on the other side */
#define APART_HZ  2000.0 /* from a known burst; nearer, it is a part of that one */
#define SPREAD_DB 6.0    /* a modulated burst's power over what the analyser shows of it */

enum {
    FLOOR_REACH = 10 /* bandwidths of the analyser, on each side */
};

struct quiet quiet_listen(struct analyser *analyser, const struct span *span, double before_s,
                          double after_s, struct spectrum *before, struct spectrum *after)
{
    return (struct quiet){
        .before_s = before_s,
        .after_s = after_s,
        .before = analyser_hold(analyser, span, 0, before_s, before) ? before : NULL,
        .after = analyser_hold(analyser, span, after_s, INFINITY, after) ? after : NULL,
    };
}

double quiet_steady(const struct quiet *quiet, double frequency_hz)
{
    return fmin(quiet->before ? spectrum_at(quiet->before, frequency_hz) : INFINITY,
                quiet->after ? spectrum_at(quiet->after, frequency_hz) : INFINITY);
}

double quiet_loudest(const struct quiet *quiet, double frequency_hz)
{
    return fmax(quiet->before ? spectrum_at(quiet->before, frequency_hz) : 0,
                quiet->after ? spectrum_at(quiet->after, frequency_hz) : 0);
}

double quiet_floor(const struct quiet *quiet, double frequency_hz)
{
    double around[2 * FLOOR_REACH + 1];
    for (int i = -FLOOR_REACH; i <= FLOOR_REACH; i++)
        around[FLOOR_REACH + i] = quiet_loudest(quiet, frequency_hz + i * ANALYSER_BANDWIDTH_HZ);
    return median(around, 2 * FLOOR_REACH + 1);
}

static bool is_known(const struct scene *scene, double carrier_hz, double frequency_hz)
{
    for (int i = 0; i < scene->other_count; i++)
        if (fabs(scene->others[i].offset_hz - frequency_hz) < APART_HZ)
            return true;
    return fabs(carrier_hz - frequency_hz) < APART_HZ;
}

void quiet_note_stranger(const struct quiet *quiet, const struct spectrum *burst, double carrier_hz,
                         struct scene *scene)
{
    double strongest = HARMLESS * spectrum_at(burst, carrier_hz), strongest_hz = NAN;
    for (int bin = -burst->bins / 2; bin < burst->bins / 2; bin++) {
        double hz = bin * burst->bin_hz, outside = quiet_loudest(quiet, hz);
        double amplitude = fmin(outside, spectrum_at(burst, hz));
        if (amplitude > strongest && outside > ONE_SIDED * quiet_steady(quiet, hz) &&
            !is_known(scene, carrier_hz, hz)) {
            strongest = amplitude;
            strongest_hz = hz;
        }
    }
    if (!isnan(strongest_hz))
        scene_add(scene, (struct other_signal){strongest_hz, to_db(square(strongest)) + SPREAD_DB,
                                               -INFINITY, INFINITY, false});
}
