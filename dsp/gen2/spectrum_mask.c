/* What was seen bounds the beacon's level from above, and what cannot be another's from below. */
#include "dsp/gen2/spectrum_mask.h"

#include "dsp/measure/traces.h"
#include "dsp/phasor.h"

#define INNER_HZ    40e3
#define OUTER_HZ    50e3
#define FARTHEST_HZ 100e3
#define STEP_HZ     25.0
#define BLIND_HZ    250.0 /* on each side of a steady tone, and of the receiver's DC spike */
#define NOISE_ROOM  1.5   /* times its mean power: an average over a second stays under this */
#define VAGUEST     0.01  /* bounds 20 dB apart say nothing */
#define METHOD_DB   0.15

static double limit_dbc(double apart_hz)
{
    if (fabs(apart_hz) < INNER_HZ)
        return -20;
    return -35 - 5 * fmin((fabs(apart_hz) - INNER_HZ) / (OUTER_HZ - INNER_HZ), 1);
}

static bool is_blind(const struct scene *scene, double frequency_hz)
{
    for (int i = 0; i < scene->other_count; i++)
        if (scene->others[i].steady && fabs(frequency_hz - scene->others[i].offset_hz) < BLIND_HZ)
            return true;
    return fabs(frequency_hz - scene->center_hz) < BLIND_HZ;
}

/* The highest power over limit. */
struct worst {
    double least;
    double most;
    double apart_hz;
};

static struct worst find_worst(const struct mask_inputs *inputs, double low_hz, double high_hz)
{
    double noise = NOISE_ROOM * square(analyser_noise(inputs->noise_s) * inputs->amplitude);
    struct worst worst = {0, 0, NAN};
    for (long i = lround(low_hz / STEP_HZ); i <= lround(high_hz / STEP_HZ); i++) {
        double apart_hz = (double)i * STEP_HZ, hz = inputs->carrier_hz + apart_hz;
        if (is_blind(inputs->scene, hz))
            continue;
        double limit = from_db(limit_dbc(apart_hz)) * square(inputs->amplitude);
        double foreign = fmax(noise, square(quiet_loudest(inputs->quiet, hz)));
        double most = square(spectrum_at(inputs->burst, hz)) / limit;
        worst.least =
            fmax(worst.least, (square(spectrum_at(inputs->sustained, hz)) - foreign) / limit);
        if (most > worst.most) {
            worst.most = most;
            worst.apart_hz = apart_hz;
        }
    }
    return worst;
}

struct mask_margin gen2_mask_measure(const struct mask_inputs *inputs, struct traces *traces)
{
    double low_hz = fmax(inputs->scene->low_hz - inputs->carrier_hz, -FARTHEST_HZ);
    double high_hz = fmin(inputs->scene->high_hz - inputs->carrier_hz, FARTHEST_HZ);
    struct worst worst = find_worst(inputs, low_hz, high_hz);
    mask_draw(traces, inputs, limit_dbc, inputs->carrier_hz + low_hz, inputs->carrier_hz + high_hz,
              worst.apart_hz);
    struct mask_margin result = {NO_ESTIMATE, low_hz <= -OUTER_HZ && high_hz >= OUTER_HZ};
    if (worst.least > 1 || worst.least > VAGUEST * worst.most) {
        result.margin_db = estimate_between(-to_db(worst.most), -to_db(worst.least));
        result.margin_db.sigma += METHOD_DB;
    }
    return result;
}
