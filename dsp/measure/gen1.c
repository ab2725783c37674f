#include "dsp/measure/gen1.h"

#include <stdlib.h>

#include "dsp/measure/carrier.h"
#include "dsp/measure/edges.h"
#include "dsp/measure/mask.h"
#include "dsp/measure/ramp.h"
#include "dsp/measure/tones.h"
#include "dsp/measure/traces.h"
#include "dsp/phasor.h"

#define QUIET_GUARD_S        8e-3 /* between a burst's ends and what counts as quiet */
#define USUAL_EDGE_S         150e-6
#define S1_SLIDE_S           0.06                        /* where the start was missed */
#define UNKNOWN_STEP         ((struct estimate){0, 0.1}) /* the deviations taken as equal and opposite */
#define WANDERING_RAD2_PER_S 0.05
#define MOST_CORRECTED       0.1  /* of the half-bits */
#define HARMLESS_NOISE_S     3e-8 /* 75 dB-Hz */
#define FLATNESS_DB          0.005

enum {
    SPECTRUM_BURST,
    SPECTRUM_SUSTAINED,
    SPECTRUM_BEFORE,
    SPECTRUM_AFTER,
    SPECTRA,
};

struct gen1_meter {
    size_t capacity;
    struct analyser *analyser;
    float complex *cleaned;
    struct spectrum spectra[SPECTRA];
    struct step_family edge_shapes;
    struct step_family ramp_shapes;

    /* Of the burst in hand. */
    struct scene scene;
    struct quiet quiet;
    struct track track;
    struct burst_noise noise;
    struct bit_clock clock;
    struct curve curve;
};

struct gen1_meter *gen1_meter_create(double rate_hz, double longest_s)
{
    struct gen1_meter *meter = calloc(1, sizeof *meter);
    if (!meter)
        return NULL;
    meter->capacity = (size_t)ceil(rate_hz * longest_s) + 1;
    meter->analyser = analyser_create(rate_hz);
    meter->cleaned = malloc(meter->capacity * sizeof *meter->cleaned);
    meter->track.baseband.sums = malloc((meter->capacity + 1) * sizeof(double complex));
    if (!meter->analyser || !meter->cleaned || !meter->track.baseband.sums ||
        !spectra_allocate(meter->spectra, SPECTRA, meter->analyser)) {
        gen1_meter_destroy(meter);
        return NULL;
    }
    step_family_of_edges(&meter->edge_shapes);
    step_family_of_ramps(&meter->ramp_shapes);
    meter->track.scene = &meter->scene;
    return meter;
}

void gen1_meter_destroy(struct gen1_meter *meter)
{
    if (!meter)
        return;
    spectra_release(meter->spectra, SPECTRA);
    free(meter->track.baseband.sums);
    free(meter->cleaned);
    analyser_destroy(meter->analyser);
    free(meter);
}

/* Takes the spectra, and gives the track the span without its steady tones. */
static void survey(struct gen1_meter *meter, const struct span *span, const struct gen1_lock *lock)
{
    struct quiet *quiet = &meter->quiet;
    *quiet = quiet_listen(meter->analyser, span, lock->carrier_start_s - QUIET_GUARD_S,
                          lock->end_s + QUIET_GUARD_S, &meter->spectra[SPECTRUM_BEFORE],
                          &meter->spectra[SPECTRUM_AFTER]);
    struct spectrum *burst = &meter->spectra[SPECTRUM_BURST];
    analyser_hold_in_parts(meter->analyser, span, lock->carrier_start_s - 1.5 * analyser_reach_s(),
                           lock->end_s + 1.5 * analyser_reach_s(), burst,
                           &meter->spectra[SPECTRUM_SUSTAINED]);

    double amplitude = spectrum_at(burst, lock->offset_hz);
    quiet_note_stranger(quiet, burst, lock->offset_hz, &meter->scene);
    meter->track.baseband.span =
        tones_remove(span, quiet, lock->offset_hz, amplitude, &meter->scene, meter->cleaned);
}

/* Brings the track onto the carrier and the bits. Returns whether there are bits that fit. */
static bool settle(struct gen1_meter *meter, struct gen1_reading *reading)
{
    struct track *track = &meter->track;
    int half_bits = track->count - track->plain_count;
    bool modulated = half_bits >= TRACK_MIN_CELLS;
    track_retune(track);
    meter->noise = noise_measure(track);
    if (modulated) {
        bool timed = bit_clock_fit(&meter->clock, track, &meter->noise);
        int corrected = timed ? track_correct_levels(track) : 0;
        if (corrected)
            track_follow(track);
        meter->noise = noise_measure(track);
        modulated = timed && corrected <= MOST_CORRECTED * half_bits &&
                    bit_clock_fit(&meter->clock, track, &meter->noise);
        reading->broken = !modulated || meter->clock.slipped;
    }
    reading->broken |= meter->noise.broken;
    reading->wandering = meter->noise.walk_rad2_per_s >
                         WANDERING_RAD2_PER_S + noise_variance(meter->noise.phase_s, 4e-3) / 4e-3;
    reading->disturbed =
        noise_between(track, 0, track->start_s, track_time_s(track, track->count)) >
        fmax(2 * meter->noise.thermal_s, HARMLESS_NOISE_S);
    return modulated;
}

/* The first bits, over time from the first one, with as many points as the noise allows. */
static void draw_phase(struct trace *trace, const struct gen1_meter *meter, double step_rad)
{
    const struct track *track = &meter->track;
    double spacing_s = clamp(meter->noise.thermal_s / (2 * square(0.05)), 20e-6, track->cell_s / 4);
    double first_bit_s = track_time_s(track, track->plain_count);
    double from_s = track_time_s(track, fmax(track->plain_count - 2, 0));
    double to_s =
        track_time_s(track, fmin(track->plain_count + 2 * GEN1_BIT_SYNC_BITS, track->count));
    trace->x_start = (from_s + spacing_s / 2 - first_bit_s) * 1e3;
    trace->x_step = spacing_s * 1e3;
    trace->count = (int)fmin((to_s - from_s) / spacing_s, TRACE_MAX_POINTS);
    for (int i = 0; i < trace->count; i++) {
        double time_s = from_s + i * spacing_s;
        int cell = track_cell_at(track, time_s);
        double complex mean = track_mean(track, cell, time_s, time_s + spacing_s);
        trace->y[i] = (float)carg(mean * phasor(cell >= track->plain_count ? step_rad : 0));
    }
}

static struct estimate deviation_rad(struct estimate level_rad, struct estimate step_rad,
                                     double unsettled_rad)
{
    level_rad.value += step_rad.value;
    return estimate_widened(level_rad, hypot(step_rad.sigma, unsettled_rad));
}

/* Returns when the modulation starts, and fills in `amplitude`. */
static struct estimate read_modulation(struct gen1_meter *meter, struct gen1_reading *reading,
                                       struct estimate *amplitude, struct traces *traces)
{
    const struct track *track = &meter->track;
    struct levels levels = levels_measure(track, &meter->noise);
    struct estimate step_rad = carrier_phase_step(track, &meter->noise);
    struct edge_inputs inputs = {track,   &meter->noise, &meter->clock,
                                 &levels, step_rad,      &meter->edge_shapes};
    if (!estimate_exists(step_rad))
        inputs.step_rad = UNKNOWN_STEP;
    draw_phase(traces_add(traces, "phase", "ms", "rad"), meter, inputs.step_rad.value);
    struct edge_figures edges = edges_measure(&inputs, &meter->curve, traces);

    /* An edge too slow to measure has not settled at all. */
    double slower_s =
        fmax(fmin(edges.rise_s.value, track->cell_s), fmin(edges.fall_s.value, track->cell_s));
    double unsettled_rad = levels_unsettled_rad(&levels, slower_s, edges.ringing);
    reading->phase_positive_rad = deviation_rad(levels.high_rad, step_rad, unsettled_rad);
    reading->phase_negative_rad = deviation_rad(levels.low_rad, step_rad, unsettled_rad);
    reading->rise_s = edges.rise_s;
    reading->fall_s = edges.fall_s;
    reading->symmetry = edges.symmetry;
    reading->bit_rate_bps = meter->clock.bit_rate_bps;
    if (!estimate_exists(*amplitude))
        *amplitude = levels.amplitude;
    return track->plain_count > 0 ? edges.first_edge_s : NO_ESTIMATE;
}

static void read_ramps(struct gen1_meter *meter, const struct gen1_lock *lock,
                       struct gen1_reading *reading, struct traces *traces)
{
    double edge_s = (reading->rise_s.value + reading->fall_s.value) / 2;
    struct ramp_inputs inputs = {&meter->track, &meter->noise, edge_s > 0 ? edge_s : USUAL_EDGE_S,
                                 &meter->ramp_shapes};
    if (lock->carrier_start_s <= 0)
        return;
    struct ramp_up up = ramp_measure_up(&inputs, lock->carrier_start_s, &meter->curve, traces);
    reading->start_s = up.start_s;
    reading->power_rise_s = up.rise_s;
    reading->power_before_dbc = up.before_dbc;

    /* The two ramps are often alike, and then so are the errors that their shape causes. */
    struct estimate end_s = ramp_measure_down_s(&inputs, lock->end_s, &meter->curve);
    reading->duration_s =
        (struct estimate){end_s.value - up.start_s.value, end_s.sigma + up.start_s.sigma};
}

static void read_frequencies(const struct gen1_meter *meter, const struct gen1_lock *lock,
                             bool modulated, struct gen1_reading *reading)
{
    const struct track *track = &meter->track;
    const struct burst_noise *noise = &meter->noise;
    double first_bit_s = modulated ? track_time_s(track, track->plain_count) : NAN;
    if (modulated && track->plain_count == 0)
        first_bit_s = lock->first_bit_s;

    double start_s = reading->start_s.value;
    if (isnan(start_s))
        start_s = lock->carrier_start_s <= 0 && modulated ? first_bit_s - GEN1_CARRIER_S
                                                          : lock->carrier_start_s;
    reading->frequency_s1_hz =
        carrier_frequency_hz(track, noise, start_s + WINDOW_S1_DELAY_S, S1_SLIDE_S);
    double s2_start_s = first_bit_s + WINDOW_S2_BITS / track_bit_rate_bps(track);
    reading->frequency_s2_hz = carrier_frequency_hz(track, noise, s2_start_s, 0);
    reading->frequency_s3_hz = carrier_frequency_hz(track, noise, s2_start_s + WINDOW_S, 0);
    reading->offset_hz = estimate_exists(reading->frequency_s1_hz)
                             ? reading->frequency_s1_hz.value
                             : chirp_at(track->baseband.carrier, track->start_s);
}

static void read_power(const struct gen1_meter *meter, struct estimate amplitude,
                       struct gen1_reading *reading, struct traces *traces)
{
    if (!estimate_exists(amplitude))
        return;
    double sigma_db = to_db(square(1 + amplitude.sigma / amplitude.value));
    reading->power_dbfs =
        (struct estimate){to_db(square(amplitude.value)), hypot(sigma_db, FLATNESS_DB)};
    double noise_s = meter->noise.thermal_s * square(meter->track.amplitude / amplitude.value);
    reading->cn0_dbhz = -to_db(noise_s);

    struct mask_inputs inputs = {&meter->spectra[SPECTRUM_BURST],
                                 &meter->spectra[SPECTRUM_SUSTAINED],
                                 &meter->quiet,
                                 &meter->scene,
                                 track_carrier_hz(&meter->track),
                                 amplitude.value,
                                 noise_s,
                                 noise_s * meter->noise.loudest_s / meter->noise.thermal_s};
    struct mask_margin mask = mask_measure(&inputs, traces);
    reading->mask_margin_db = estimate_widened(mask.margin_db, sigma_db);
    reading->whole_band = mask.whole_band;
}

static struct gen1_reading nothing_read(const struct gen1_lock *lock, const struct scene *scene)
{
    struct gen1_reading reading = {
        .cn0_dbhz = lock->cn0_dbhz,
        .offset_hz = lock->offset_hz,
        .bandwidth_hz = fmin(lock->offset_hz - scene->low_hz, scene->high_hz - lock->offset_hz),
        .whole_band = true,
    };
    reading.start_s = reading.carrier_s = reading.duration_s = NO_ESTIMATE;
    reading.frequency_s1_hz = reading.frequency_s2_hz = reading.frequency_s3_hz = NO_ESTIMATE;
    reading.phase_positive_rad = reading.phase_negative_rad = NO_ESTIMATE;
    reading.rise_s = reading.fall_s = reading.symmetry = reading.bit_rate_bps = NO_ESTIMATE;
    reading.power_dbfs = reading.power_rise_s = reading.power_before_dbc = NO_ESTIMATE;
    reading.mask_margin_db = NO_ESTIMATE;
    return reading;
}

struct gen1_reading gen1_meter_read(struct gen1_meter *meter, const struct span *span,
                                    const struct gen1_lock *lock, const struct scene *scene,
                                    struct traces *traces)
{
    struct gen1_reading reading = nothing_read(lock, scene);
    struct span held = *span;
    if (held.count > meter->capacity)
        held.count = meter->capacity;
    traces->count = 0;
    meter->scene = *scene;
    survey(meter, &held, lock);
    if (!track_start(&meter->track, lock))
        return reading;

    bool modulated = settle(meter, &reading);
    struct estimate amplitude = carrier_amplitude(&meter->track, &meter->noise);
    struct estimate first_edge_s =
        modulated ? read_modulation(meter, &reading, &amplitude, traces) : NO_ESTIMATE;
    read_ramps(meter, lock, &reading, traces);
    reading.carrier_s = estimate_difference(first_edge_s, reading.start_s);
    read_frequencies(meter, lock, modulated, &reading);
    read_power(meter, amplitude, &reading, traces);
    return reading;
}
