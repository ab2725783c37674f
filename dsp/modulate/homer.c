/* The tone's phase is the integral of its frequency, so it is unbroken at each flyback. */
#include "dsp/modulate/homer.h"

#include <stdbool.h>

#include "dsp/modulate/power_ramp.h"
#include "dsp/phasor.h"

#define EDGE_S    100e-6 /* of a square tone, and of the keying */
#define HARMONICS 5.0    /* of the high tone, that a stream must carry */

static double tone_at(const struct homer_shape *shape, double time_s)
{
    bool up = shape->sweep == HOMER_SWEEP_UP;
    double from_hz = up ? shape->low_hz : shape->high_hz;
    double to_hz = up ? shape->high_hz : shape->low_hz;
    double within_s = fmod(time_s, shape->period_s);
    double tone_hz = from_hz + (to_hz - from_hz) * within_s / shape->period_s;
    double cycles =
        (time_s - within_s) * (from_hz + to_hz) / 2 + within_s * (from_hz + tone_hz) / 2;
    if (shape->tone == HOMER_TONE_SINE)
        return (1 + cos(TWO_PI * cycles)) / 2;

    double duty = shape->duty_percent / 100;
    double edge_s = fmin(EDGE_S, fmin(duty, 1 - duty) / tone_hz / 2);
    double inside_s = (duty / 2 - fabs(remainder(cycles, 1))) / tone_hz;
    return edge_at(inside_s + edge_s / 2, edge_s);
}

static double complex envelope(const struct emission *emission, double time_s)
{
    const struct homer_shape *shape = &((const struct homer_emission *)emission)->shape;
    double trough = (100 - shape->depth_percent) / (100 + shape->depth_percent);
    return edge_at(fmin(time_s, emission->end_s - time_s), EDGE_S) *
           (trough + (1 - trough) * tone_at(shape, time_s));
}

void homer_emission_init(struct homer_emission *homer, const struct homer_shape *shape,
                         double duration_s)
{
    homer->shape = *shape;
    homer->emission = (struct emission){
        .envelope = envelope,
        .end_s = duration_s,
        .peak = 1,
        .half_width_hz = HARMONICS * shape->high_hz,
    };
}
