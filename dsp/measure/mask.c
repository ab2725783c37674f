#include "dsp/measure/mask.h"

#include "dsp/measure/traces.h"
#include "dsp/phasor.h"

#define BAND_WIDTH_HZ   100e3
#define STEP_HZ         25.0
#define BLIND_HZ        250.0 /* on each side of another's steady tone */
#define IMAGE_HZ        1500.0
#define STRONGEST_IMAGE 0.1  /* of the amplitude: -20 dBc */
#define MISSED_DB       0.35 /* of a peak, by reading the filter only now and then: mean and sigma */
#define NOISE_PEAK      4.2  /* times its rms: noise passes this in one burst of a hundred */
#define NOISE_HELD      2.0  /* and maximum hold always lifts it at least to this */
#define VAGUEST         0.1  /* bounds 20 dB apart say nothing */
#define SINGLE_EVENT    2.0  /* times the sustained amplitude */
#define WEAKEST_DBHZ    60.0 /* below this the noise alone breaks the mask */
#define HEARD_ROOM      1.3  /* what is heard outside the burst may be this much louder in it */
#define FLOOR_ROOM      3.0  /* and noise this much, being held for longer */
#define LOWEST_DBC      (-140.0)

/* T.001 figure 2.4. */
static const struct {
    double from_hz;
    double limit_dbc;
    double amplitude;
} steps[] = {
    {24e3, -40, 0.01}, {12e3, -35, 0.0177827941}, {7e3, -30, 0.0316227766}, {3e3, -20, 0.1},
    {0, 0, 1},
};

#define MASK_START_HZ 3e3

static int step_at(double apart_hz)
{
    int i = 0;
    while (fabs(apart_hz) < steps[i].from_hz)
        i++;
    return i;
}

static double loudest_noise_s(const struct mask_inputs *inputs)
{
    return fmax(inputs->noise_s, inputs->loudest_s);
}

/* The most that anything but the beacon may have put at a frequency; infinite in a blind spot. */
static double foreign_amplitude(const struct mask_inputs *inputs, double frequency_hz)
{
    const struct scene *scene = inputs->scene;

    double noise = NOISE_PEAK * analyser_noise(loudest_noise_s(inputs)) * inputs->amplitude;
    double sum = fmax(noise, HEARD_ROOM * quiet_loudest(inputs->quiet, frequency_hz));

    for (int i = 0; i < scene->other_count; i++) {
        const struct other_signal *other = &scene->others[i];
        double apart_hz = fabs(frequency_hz - other->offset_hz);
        if (other->steady && apart_hz < BLIND_HZ)
            return INFINITY;
        if (!other->steady) /* another beacon may break the mask too: allow it 6 dB */
            sum += 2 * sqrt(from_db(other->power_dbfs)) * steps[step_at(apart_hz)].amplitude;
    }
    if (fabs(frequency_hz - (2 * scene->center_hz - inputs->carrier_hz)) < IMAGE_HZ)
        sum += STRONGEST_IMAGE * inputs->amplitude;
    return sum;
}

/* What the beacon sends, it sends again and again. A single event may be anyone's. */
static double lasting_amplitude(const struct mask_inputs *inputs, double frequency_hz)
{
    double seen = spectrum_at(inputs->burst, frequency_hz);
    double sustained = spectrum_at(inputs->sustained, frequency_hz);
    return seen > SINGLE_EVENT * sustained ? sustained : seen;
}

/* The highest level over limit, as a ratio of amplitudes. */
struct worst {
    double least; /* that the beacon alone can have had */
    double most;
    double apart_hz;
};

static struct worst find_worst(const struct mask_inputs *inputs, double low_hz, double high_hz)
{
    double held_noise = NOISE_HELD * analyser_noise(inputs->noise_s) * inputs->amplitude;
    struct worst worst = {0, 0, NAN};
    long last = (long)floor((high_hz - inputs->carrier_hz) / STEP_HZ);
    for (long i = (long)ceil((low_hz - inputs->carrier_hz) / STEP_HZ); i <= last; i++) {
        double apart_hz = (double)i * STEP_HZ, frequency_hz = inputs->carrier_hz + apart_hz;
        double limit = steps[step_at(apart_hz)].amplitude * inputs->amplitude;
        double seen = spectrum_at(inputs->burst, frequency_hz);
        if (fabs(apart_hz) < MASK_START_HZ || seen <= worst.least * limit)
            continue;
        double foreign = foreign_amplitude(inputs, frequency_hz);
        if (isinf(foreign))
            continue;
        double most = sqrt(fmax(square(seen) - square(held_noise), 0)) / limit;
        double lasting = lasting_amplitude(inputs, frequency_hz);
        if (lasting - foreign > worst.least * limit) { /* only then is the floor worth finding */
            double floor_amplitude = quiet_floor(inputs->quiet, frequency_hz);
            if (floor_amplitude > held_noise)
                foreign = fmax(foreign, FLOOR_ROOM * floor_amplitude);
            worst.least = fmax(worst.least, (lasting - foreign) / limit);
        }
        if (most > worst.most) {
            worst.most = most;
            worst.apart_hz = apart_hz;
        }
    }
    return worst;
}

static double level_dbc(const struct mask_inputs *inputs, double apart_hz)
{
    double amplitude = spectrum_at(inputs->burst, inputs->carrier_hz + apart_hz);
    return fmax(to_db(square(amplitude / inputs->amplitude)), LOWEST_DBC);
}

static double gen1_limit_dbc(double apart_hz)
{
    return steps[step_at(apart_hz)].limit_dbc;
}

void mask_draw(struct traces *traces, const struct mask_inputs *inputs,
               double (*limit_dbc)(double apart_hz), double low_hz, double high_hz, double worst_hz)
{
    const double spacing_hz = ANALYSER_BANDWIDTH_HZ;
    struct trace *spectrum = traces_add(traces, "spectrum", "kHz", "dBc");
    struct trace *mask = traces_add(traces, "mask", "kHz", "dBc");
    double first_hz = ceil((low_hz - inputs->carrier_hz) / spacing_hz) * spacing_hz;
    double count = (high_hz - inputs->carrier_hz - first_hz) / spacing_hz + 1;
    spectrum->x_start = mask->x_start = first_hz / 1e3;
    spectrum->x_step = mask->x_step = spacing_hz / 1e3;
    spectrum->count = mask->count = (int)clamp(count, 0, TRACE_MAX_POINTS);
    for (int i = 0; i < spectrum->count; i++) {
        double apart_hz = first_hz + i * spacing_hz;
        spectrum->y[i] =
            (float)fmax(level_dbc(inputs, apart_hz),
                        level_dbc(inputs, apart_hz + copysign(spacing_hz / 2, apart_hz)));
        mask->y[i] = (float)limit_dbc(apart_hz);
    }
    if (!isnan(worst_hz))
        trace_mark(spectrum, "least margin", worst_hz / 1e3, level_dbc(inputs, worst_hz));
}

struct mask_margin mask_measure(const struct mask_inputs *inputs, struct traces *traces)
{
    /* A burst outside the band, as on a shifted recording, is given a band of its own. */
    const struct scene *scene = inputs->scene;
    bool in_band =
        inputs->carrier_hz >= scene->band_low_hz && inputs->carrier_hz <= scene->band_high_hz;
    double band_low_hz = in_band ? scene->band_low_hz : inputs->carrier_hz - BAND_WIDTH_HZ / 2;
    double band_high_hz = in_band ? scene->band_high_hz : inputs->carrier_hz + BAND_WIDTH_HZ / 2;
    double low_hz = fmax(band_low_hz, scene->low_hz), high_hz = fmin(band_high_hz, scene->high_hz);

    struct worst worst = find_worst(inputs, low_hz, high_hz);
    mask_draw(traces, inputs, gen1_limit_dbc, low_hz, high_hz, worst.apart_hz);
    struct mask_margin result = {NO_ESTIMATE, low_hz == band_low_hz && high_hz == band_high_hz};
    if (-to_db(loudest_noise_s(inputs)) >= WEAKEST_DBHZ && worst.most > 0 &&
        (worst.least > 1 || worst.least > VAGUEST * worst.most)) {
        result.margin_db =
            estimate_between(-to_db(square(worst.most)), -to_db(square(worst.least)));
        result.margin_db.value -= MISSED_DB;
        result.margin_db.sigma += MISSED_DB;
    }
    return result;
}
