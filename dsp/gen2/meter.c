/* steady tones out -> chips, twice -> modulation, ramps, power and mask */
#include "dsp/gen2/meter.h"

#include <stdlib.h>

#include "dsp/gen2/spectrum_mask.h"
#include "dsp/measure/tones.h"
#include "dsp/phasor.h"
#include "dsp/statistics.h"

#define QUIET_GUARD_S  0.025 /* C/S T.018 lets a beacon emit for this long on each side */
#define MISMATCH_DB    0.45  /* the most that the chip filter loses of any lawful pulse */
#define ROOM_DB        0.05
#define POWER_FLOOR_DB 0.01
#define SWAMPED        0.12 /* a symbol's noise over its power, as at 28 dB-Hz: the phase may slip */
#define DISTURBED      3.0  /* times the usual noise in a symbol... */
#define HARMLESS       5e-3 /* ...if that is more than this much of the burst's power */

enum {
    SPECTRUM_BEFORE,
    SPECTRUM_AFTER,
    SPECTRUM_BURST,
    SPECTRUM_SUSTAINED,
    SPECTRUM_PART,
    SPECTRA,
};

enum {
    PARTS = 6 /* a first-generation burst cannot lie on all of them */
};

struct gen2_meter {
    struct chip_filter *filter;
    struct analyser *analyser;
    float complex *cleaned;
    struct spectrum spectra[SPECTRA];
    struct envelope_meter envelope;

    /* Of the burst in hand. */
    struct span span;
    struct scene scene;
    struct quiet quiet;
    struct chip_reading chips;
};

struct gen2_meter *gen2_meter_create(struct chip_filter *filter, double rate_hz, double longest_s)
{
    struct gen2_meter *meter = calloc(1, sizeof *meter);
    if (!meter)
        return NULL;
    meter->filter = filter;
    meter->analyser = analyser_create(rate_hz);
    meter->cleaned = malloc((size_t)ceil(rate_hz * longest_s) * sizeof *meter->cleaned);
    if (!meter->analyser || !meter->cleaned ||
        !spectra_allocate(meter->spectra, SPECTRA, meter->analyser)) {
        gen2_meter_destroy(meter);
        return NULL;
    }
    step_family_of_ramps(&meter->envelope.shapes);
    return meter;
}

void gen2_meter_destroy(struct gen2_meter *meter)
{
    if (!meter)
        return;
    spectra_release(meter->spectra, SPECTRA);
    free(meter->cleaned);
    analyser_destroy(meter->analyser);
    free(meter);
}

static void remove_tones(struct gen2_meter *meter, const struct span *span, double start_s)
{
    struct spectrum *spectra = meter->spectra;
    meter->quiet = quiet_listen(meter->analyser, span, start_s - QUIET_GUARD_S,
                                start_s + GEN2_BURST_S + QUIET_GUARD_S, &spectra[SPECTRUM_BEFORE],
                                &spectra[SPECTRUM_AFTER]);
    struct mean power = {0};
    for (size_t n = 0; n < span->count; n += GEN2_SYMBOL_CHIPS - 1)
        mean_add(&power, power_of(span->samples[n]), 1);
    /* A spread burst has no carrier that a tone could be mistaken for. */
    meter->span = tones_remove(span, &meter->quiet, INFINITY, sqrt(mean_value(&power)),
                               &meter->scene, meter->cleaned);
}

static double symbol_start_s(const struct gen2_meter *meter, double symbol)
{
    return meter->chips.lock.start_s + symbol * GEN2_SYMBOL_S;
}

/* Its sigma is the scatter from symbol to symbol, since a neighbour does not average out. */
static struct estimate power_between(const struct span *span, double from_s, double to_s)
{
    size_t size = (size_t)(GEN2_SYMBOL_S * span->rate_hz);
    size_t end = (size_t)clamp(to_s * span->rate_hz, 0, (double)span->count);
    struct mean powers = {0}, squares = {0};
    for (size_t first = (size_t)fmax(from_s * span->rate_hz, 0); first + size <= end;
         first += size) {
        double power = 0;
        for (size_t n = first; n < first + size; n++)
            power += power_of(span->samples[n]);
        mean_add(&powers, power / (double)size, 1);
        mean_add(&squares, square(power / (double)size), 1);
    }
    double mean = mean_value(&powers);
    return (struct estimate){mean, sqrt(fmax(mean_value(&squares) - square(mean), 0))};
}

/* The power of all but the burst. */
static struct estimate power_around(const struct gen2_meter *meter, double noise_per_hz)
{
    double before = power_between(&meter->span, 0, meter->quiet.before_s).value;
    double after = power_between(&meter->span, meter->quiet.after_s, INFINITY).value;
    if (isnan(before) && isnan(after))
        return estimate_between(0, noise_per_hz * meter->span.rate_hz);
    return estimate_between(fmin(before, after), fmax(before, after));
}

/* The rise in the samples' power is exact for any pulse. In noise, the despread power is better. */
static struct estimate power_dbfs(const struct gen2_meter *meter, double despread,
                                  double noise_per_hz)
{
    const struct chip_reading *chips = &meter->chips;
    struct estimate coarse = estimate_widened(
        estimate_between(to_db(despread) - ROOM_DB, to_db(despread) + MISMATCH_DB + ROOM_DB),
        to_db(1 + sqrt(2 * noise_per_hz / despread / GEN2_BURST_S)));
    struct estimate rise =
        estimate_difference(power_between(&meter->span, symbol_start_s(meter, chips->first),
                                          symbol_start_s(meter, chips->end)),
                            power_around(meter, noise_per_hz));
    struct estimate fine = {to_db(rise.value), to_db(1 + rise.sigma / rise.value) + POWER_FLOOR_DB};
    bool agrees = fabs(fine.value - coarse.value) < 2 * SIGMAS_IN_95 * coarse.sigma;
    return agrees && fine.sigma < coarse.sigma ? fine : coarse;
}

static void take_spectra(struct gen2_meter *meter)
{
    struct spectrum *burst = &meter->spectra[SPECTRUM_BURST],
                    *part = &meter->spectra[SPECTRUM_PART];
    struct spectrum *sustained = &meter->spectra[SPECTRUM_SUSTAINED];
    double from_s = symbol_start_s(meter, meter->chips.first);
    double part_s = (symbol_start_s(meter, meter->chips.end) - from_s) / PARTS;
    analyser_average(meter->analyser, &meter->span, from_s, from_s + PARTS * part_s, burst);
    analyser_average(meter->analyser, &meter->span, from_s, from_s + part_s, sustained);
    for (int i = 1; i < PARTS; i++) {
        analyser_average(meter->analyser, &meter->span, from_s + i * part_s,
                         from_s + (i + 1) * part_s, part);
        for (int bin = 0; bin < part->bins; bin++)
            sustained->amplitudes[bin] = fminf(sustained->amplitudes[bin], part->amplitudes[bin]);
    }
}

static void read_mask(struct gen2_meter *meter, struct gen2_reading *reading, struct traces *traces)
{
    take_spectra(meter);
    struct mask_inputs inputs = {
        .burst = &meter->spectra[SPECTRUM_BURST],
        .sustained = &meter->spectra[SPECTRUM_SUSTAINED],
        .quiet = &meter->quiet,
        .scene = &meter->scene,
        .carrier_hz = reading->modulation.frequency_hz.value,
        .amplitude = sqrt(from_db(reading->power_dbfs.value)),
        .noise_s = from_db(-reading->cn0_dbhz),
    };
    struct mask_margin margin = gen2_mask_measure(&inputs, traces);
    reading->mask_margin_db = estimate_widened(margin.margin_db, reading->power_dbfs.sigma);
    reading->whole_mask = margin.whole_band;
}

static void read_levels(const struct gen2_meter *meter, struct gen2_reading *reading)
{
    const struct chip_reading *chips = &meter->chips;
    double noises[GEN2_SYMBOLS];
    for (int n = chips->first; n < chips->end; n++)
        noises[n] = chips->symbols[n].noise;
    double usual = median(noises + chips->first, chips->end - chips->first);
    double despread = chips_power(chips);
    double noise_per_hz = 2 * usual / GEN2_CHIP_RATE_HZ;
    reading->disturbed = chips->loudest_noise > fmax(DISTURBED * usual, HARMLESS * despread);
    reading->power_dbfs = power_dbfs(meter, despread, 2 * chips->noise / GEN2_CHIP_RATE_HZ);
    reading->cn0_dbhz = reading->power_dbfs.value - to_db(noise_per_hz);
}

bool gen2_meter_read(struct gen2_meter *meter, const struct span *span,
                     const struct gen2_lock *lock, const uint8_t *bits, const struct scene *scene,
                     struct gen2_reading *reading, struct traces *traces)
{
    struct chip_reading *chips = &meter->chips;
    meter->scene = *scene;
    remove_tones(meter, span, lock->start_s);
    chip_filter_tune(meter->filter, &meter->span, lock->carrier);
    chips->lock = *lock;
    gen2_spread(&chips->sent, lock->self_test, bits);
    if (!chips_read(chips, meter->filter) ||
        chips->loudest_noise > SWAMPED * GEN2_SYMBOL_CHIPS * chips_power(chips))
        return false;
    chips->lock.delay = modulation_delay(chips);
    if (!chips_read(chips, meter->filter))
        return false;

    double span_s = (double)span->count / span->rate_hz;
    reading->modulation = modulation_measure(chips, traces);
    reading->start =
        envelope_measure(&meter->envelope, chips, meter->filter, span_s, BURST_START, traces);
    reading->end =
        envelope_measure(&meter->envelope, chips, meter->filter, span_s, BURST_END, traces);
    reading->duration_s = estimate_difference(reading->end.time_s, reading->start.time_s);
    read_levels(meter, reading);
    /* A dropout of the receiver's looks like an error of the beacon's symbols. */
    if (reading->disturbed)
        reading->modulation.evm_percent.sigma = NAN;
    read_mask(meter, reading, traces);
    return true;
}
