#include "rxd/pipeline/reference.h"

#include <stdlib.h>

#include "dsp/gen1/burst.h"
#include "dsp/measure/carrier.h"
#include "dsp/phasor.h"
#include "dsp/reference/pilot.h"
#include "dsp/tuner.h"

/* How far a clock may be off, where nobody has said. */
#define CRYSTAL_PPM   50.0
#define CORRECTED_PPM 10.0

#define LONGEST_BURST_S 1.0
#define BURST_GUARD_S   0.03

#define PILOT_RATE_HZ 56e3
#define USABLE_SHARE  0.48 /* of the stream's rate, each side of its centre */

struct reference {
    struct stream stream;
    struct reference_config config;
    enum reference_kind kind;

    /* Only with a pilot. */
    struct tuner *tuner;
    struct pilot *pilot;
    double nominal_hz; /* where a perfect receiver would have it, in the tuner's output */
    uint64_t samples_in;
    uint64_t samples_out;
};

/* The clock's error while something was measured: true = by the clock * (1 + error). */
struct clock_error {
    double error;
    double noise; /* its uncertainty from the pilot's noise */
    bool lost;
};

struct reference_config reference_config_default(void)
{
    return (struct reference_config){
        .ppm = NAN,
        .pilot_hz = NAN,
        .accuracy_ppm = NAN,
        .short_term = NAN,
        .slope_per_min = NAN,
        .residual = NAN,
        .power_offset_db = NAN,
        .power_uncertainty_db = 0.5,
    };
}

static double or_else(double value, double otherwise)
{
    return isnan(value) ? otherwise : value;
}

static enum reference_kind kind_of(const struct reference_config *config)
{
    if (!isnan(config->pilot_hz))
        return REFERENCE_PILOT;
    if (config->clock == REFERENCE_CLOCK_LOCKED)
        return REFERENCE_LOCKED;
    bool stated = !isnan(config->accuracy_ppm) || !isnan(config->short_term) ||
                  !isnan(config->slope_per_min) || !isnan(config->residual);
    return stated ? REFERENCE_STATED : REFERENCE_NONE;
}

static void fill_defaults(struct reference *reference)
{
    struct reference_config *config = &reference->config;
    if (reference->stream.simulated) {
        if (kind_of(config) == REFERENCE_NONE && isnan(config->ppm))
            config->clock = REFERENCE_CLOCK_LOCKED;
        config->power_offset_db = or_else(config->power_offset_db, SIMULATED_POWER_OFFSET_DB);
    }
    reference->kind = kind_of(config);
    if (reference->kind == REFERENCE_PILOT || reference->kind == REFERENCE_LOCKED) {
        config->accuracy_ppm = or_else(config->accuracy_ppm, 0);
        config->short_term = or_else(config->short_term, 0);
        config->slope_per_min = or_else(config->slope_per_min, 0);
        config->residual = or_else(config->residual, 0);
    }
}

static double stated_error(const struct reference *reference)
{
    return or_else(reference->config.ppm, 0) * 1e-6;
}

static void feed_pilot(void *context, struct span block, struct sample_faults faults)
{
    (void)faults;
    struct reference *reference = context;
    pilot_feed(reference->pilot, block.samples, block.count);
    reference->samples_out += block.count;
}

static bool check_pilot(const struct stream *stream, double pilot_hz, double offset_hz,
                        struct error *error)
{
    if (stream->format == SAMPLES_AUDIO)
        return fail(error,
                    "a pilot cannot be followed in an FM receiver's sound; leave out --pilot");
    if (isnan(stream->center_hz))
        return fail(error, "a pilot needs the centre frequency of the samples; give --center");
    double view_hz = USABLE_SHARE * stream->rate_hz;
    if (fabs(offset_hz) > view_hz)
        return fail(error,
                    "the tone at %.6f MHz is out of view, which is %.6f to %.6f MHz; move it, or "
                    "change --center or --rate",
                    pilot_hz / 1e6, (stream->center_hz - view_hz) / 1e6,
                    (stream->center_hz + view_hz) / 1e6);
    return true;
}

static bool start_pilot(struct reference *reference, struct error *error)
{
    const struct stream *stream = &reference->stream;
    double pilot_hz = reference->config.pilot_hz;
    double offset_hz = pilot_hz / (1 + stated_error(reference)) - stream->center_hz;
    if (!check_pilot(stream, pilot_hz, offset_hz, error))
        return false;

    double reach_hz = PILOT_REACH_PPM * 1e-6 * pilot_hz;
    double rate_hz = fmax(PILOT_RATE_HZ, reach_hz / TUNER_FLAT_SHARE);
    reference->tuner =
        tuner_create(stream->format, stream->rate_hz, offset_hz, rate_hz, feed_pilot, reference);
    if (!reference->tuner)
        return fail(error, "out of memory");

    double shift_hz = tuner_offset_hz(reference->tuner);
    double view_hz = USABLE_SHARE * stream->rate_hz;
    struct tone_search search = {
        .low_hz = fmax(offset_hz - reach_hz, -view_hz) - shift_hz,
        .high_hz = fmin(offset_hz + reach_hz, view_hz) - shift_hz,
        .avoid_hz = -shift_hz,
    };
    reference->nominal_hz = pilot_hz - stream->center_hz - shift_hz;
    reference->pilot = pilot_create(tuner_rate_hz(reference->tuner), &search);
    return reference->pilot || fail(error, "out of memory");
}

struct reference *reference_create(const struct stream *stream,
                                   const struct reference_config *config, struct error *error)
{
    struct reference *reference = malloc(sizeof *reference);
    if (!reference) {
        fail(error, "out of memory");
        return NULL;
    }
    *reference = (struct reference){.stream = *stream, .config = *config};
    fill_defaults(reference);
    if (reference->kind == REFERENCE_PILOT && !start_pilot(reference, error)) {
        reference_destroy(reference);
        return NULL;
    }
    return reference;
}

void reference_destroy(struct reference *reference)
{
    if (!reference)
        return;
    pilot_destroy(reference->pilot);
    tuner_destroy(reference->tuner);
    free(reference);
}

void reference_feed(struct reference *reference, const void *samples, size_t count)
{
    if (!reference->pilot)
        return;
    tuner_feed(reference->tuner, samples, count);
    reference->samples_in += count;
}

void reference_skip(struct reference *reference, uint64_t count)
{
    if (!reference->pilot)
        return;
    tuner_flush(reference->tuner);
    reference->samples_in += count;
    double share = tuner_rate_hz(reference->tuner) / reference->stream.rate_hz;
    uint64_t due = (uint64_t)llround((double)reference->samples_in * share);
    uint64_t missing = due > reference->samples_out ? due - reference->samples_out : 0;
    pilot_skip(reference->pilot, missing);
    reference->samples_out += missing;
}

/* A fast clock tunes too high, and so sees the pilot too low. */
static double error_from_pilot(const struct reference *reference, double seen_hz)
{
    double low_hz = reference->nominal_hz - seen_hz;
    return low_hz / (reference->config.pilot_hz - low_hz);
}

/* The best that is known without the pilot in view. */
static double held_error(const struct reference *reference)
{
    double last_hz = reference->pilot ? pilot_get_state(reference->pilot).frequency_hz : NAN;
    return or_else(error_from_pilot(reference, last_hz), stated_error(reference));
}

void reference_get_state(const struct reference *reference, struct reference_state *state)
{
    *state =
        (struct reference_state){reference->kind, false, held_error(reference) * 1e6, NAN, NAN};
    if (!reference->pilot)
        return;
    struct pilot_state pilot = pilot_get_state(reference->pilot);
    state->pilot_lost = pilot.searching;
    state->pilot_offset_hz = pilot.frequency_hz + tuner_offset_hz(reference->tuner);
    state->pilot_dbfs = to_db(square(pilot.amplitude));
}

/* Where a quantity's window begins, so that the pilot is read at the same instant. */
static double window_start_s(const struct record *record, int quantity)
{
    /* A homer's record began before all that is kept of the pilot, so it is read near its end. */
    if (record->waveform == WAVEFORM_HOMER)
        return record->offset_s + record->measurements[QUANTITY_HOMER_HEARD_S].value - 2 * WINDOW_S;
    if (quantity != QUANTITY_FREQUENCY_S2_HZ && quantity != QUANTITY_FREQUENCY_S3_HZ)
        return record->offset_s + WINDOW_S1_DELAY_S;
    const struct measurement *measured = record->measurements;
    double carrier_s = or_else(measured[QUANTITY_CARRIER_MS].value / 1e3, GEN1_CARRIER_S);
    double bit_rate_bps = or_else(measured[QUANTITY_BIT_RATE_BPS].value, GEN1_BIT_RATE_BPS);
    double s2_s = record->offset_s + carrier_s + WINDOW_S2_BITS / bit_rate_bps;
    return quantity == QUANTITY_FREQUENCY_S2_HZ ? s2_s : s2_s + WINDOW_S;
}

static struct clock_error error_during(const struct reference *reference,
                                       const struct record *record, int quantity)
{
    if (!reference->pilot)
        return (struct clock_error){stated_error(reference), 0, false};
    double from_s = window_start_s(record, quantity);
    double duration_s =
        or_else(record->measurements[QUANTITY_DURATION_MS].value / 1e3, LONGEST_BURST_S);
    struct interval burst = {record->offset_s - BURST_GUARD_S,
                             record->offset_s + duration_s + BURST_GUARD_S};
    if (record->waveform == WAVEFORM_HOMER)
        burst = (struct interval){from_s, from_s + WINDOW_S};
    struct estimate seen_hz =
        pilot_frequency_hz(reference->pilot, (struct interval){from_s, from_s + WINDOW_S}, burst);
    if (!estimate_exists(seen_hz))
        return (struct clock_error){held_error(reference), NAN, true};
    return (struct clock_error){error_from_pilot(reference, seen_hz.value),
                                SIGMAS_IN_95 * seen_hz.sigma / reference->config.pilot_hz, false};
}

/* From the centre of the stream. With no centre known, only the scale can be put right. */
static double true_offset_hz(const struct reference *reference, double offset_hz, double error)
{
    return offset_hz + (or_else(reference->stream.center_hz, 0) + offset_hz) * error;
}

/* A tuner may miss its frequency even with a perfect clock. A pilot or a calibration sees that. */
static double reference_doubt_hz(const struct reference *reference, double frequency_hz)
{
    double tuning_hz =
        reference->kind == REFERENCE_LOCKED ? reference->stream.center_uncertainty_hz : 0;
    return reference->config.accuracy_ppm * 1e-6 * frequency_hz + tuning_hz;
}

/* Returns whether the pilot was lost for any of them. */
static bool correct_frequencies(const struct reference *reference, struct record *record)
{
    bool lost = false;
    for (int q = 0; q < QUANTITY_COUNT; q++) {
        struct measurement *measurement = &record->measurements[q];
        if (quantities[q].kind != QUANTITY_KIND_FREQUENCY || isnan(measurement->value))
            continue;
        struct clock_error clock = error_during(reference, record, q);
        double hz = reference->stream.center_hz +
                    true_offset_hz(reference, measurement->value, clock.error);
        double noise_hz = sqrt(square(measurement->uncertainty) + square(clock.noise * hz));
        measurement->value = hz;
        measurement->uncertainty = hypot(noise_hz, reference_doubt_hz(reference, hz));
        if (q == QUANTITY_FREQUENCY_S2_HZ && reference->pilot)
            record->reference.frequency_noise_hz = noise_hz;
        lost |= clock.lost;
    }
    return lost;
}

static void correct_times_and_rates(const struct reference *reference, struct record *record,
                                    struct clock_error clock)
{
    const struct reference_config *config = &reference->config;
    double unstated_ppm = clock.error == 0 ? CRYSTAL_PPM : CORRECTED_PPM;
    double doubt = 1e-6 * (clock.lost ? unstated_ppm : or_else(config->accuracy_ppm, unstated_ppm));
    for (int q = 0; q < QUANTITY_COUNT; q++) {
        struct measurement *measurement = &record->measurements[q];
        if (quantities[q].kind == QUANTITY_KIND_TIME)
            measurement->value /= 1 + clock.error;
        else if (quantities[q].kind == QUANTITY_KIND_RATE)
            measurement->value *= 1 + clock.error;
        else
            continue;
        measurement->uncertainty = hypot(measurement->uncertainty, doubt * measurement->value);
    }
}

/* The pilot's cycles are a true clock. */
static double true_time_s(const struct reference *reference, double clock_s)
{
    double cycles = reference->pilot ? pilot_cycles(reference->pilot, clock_s) : NAN;
    if (isnan(cycles))
        return clock_s / (1 + stated_error(reference));
    return clock_s + (cycles - reference->nominal_hz * clock_s) / reference->config.pilot_hz;
}

static void add_power_dbm(const struct reference_config *config, struct record *record)
{
    bool is_homer = record->waveform == WAVEFORM_HOMER;
    const struct measurement *dbfs =
        &record->measurements[is_homer ? QUANTITY_HOMER_POWER_DBFS : QUANTITY_POWER_DBFS];
    struct measurement *dbm =
        &record->measurements[is_homer ? QUANTITY_HOMER_POWER_DBM : QUANTITY_POWER_DBM];
    dbm->value = dbfs->value + config->power_offset_db;
    dbm->uncertainty =
        isnan(dbm->value) ? NAN : hypot(dbfs->uncertainty, config->power_uncertainty_db);
}

void reference_correct(const struct reference *reference, struct record *record)
{
    const struct reference_config *config = &reference->config;
    struct clock_error clock = error_during(reference, record, QUANTITY_FREQUENCY_HZ);
    bool lost = correct_frequencies(reference, record) || clock.lost;
    correct_times_and_rates(reference, record, clock);
    add_power_dbm(config, record);
    record->offset_hz = true_offset_hz(reference, record->offset_hz, clock.error);
    record->offset_s = true_time_s(reference, record->offset_s);
    if (lost)
        record->caveats |= CAVEAT_PILOT_LOST;

    record->reference = (struct record_reference){
        .kind = reference->kind,
        .correction_ppm = clock.error * 1e6,
        .frequency_noise_hz = record->reference.frequency_noise_hz,
        .short_term = lost ? NAN : config->short_term,
        .slope_per_min = lost ? NAN : config->slope_per_min,
        .residual = lost ? NAN : config->residual,
        .power_offset_db = config->power_offset_db,
    };
}
