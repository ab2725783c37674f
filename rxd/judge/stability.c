/*
 * Nominal frequency and its stability, over a sliding window of 18 bursts (C/S T.001 2.3.1). Which
 * reading goes into which formula follows C/S T.007 (unconfirmed).
 */
#include "rxd/judge/parts.h"

#define WARM_UP_S    900.0 /* C/S T.001 2.3.1 */
#define SETTLING_S   900.0 /* after a ramp, C/S T.001 4.2 */
#define RAMP_C_PER_H 2.0   /* the slowest ramp that is specified is 5 */

enum {
    WINDOW = 18,
    FEWEST_FOR_A_LINE = 3,
};

struct window {
    struct series_burst *ring[WINDOW];
    int count; /* since the series last broke */
};

/* Here `sigma` is the noise of one reading, and like the other figures a fraction of the carrier.
 */
struct fit {
    int count;
    double nominal_hz;
    double nominal_uncertainty_hz;
    double short_term;
    double slope_per_min;
    double residual;
    double sigma;
    double time_spread_min;            /* the root of the sum of squares about the mean */
    struct record_reference reference; /* the worst of each figure */
};

static double frequency_hz(const struct series_burst *burst, enum quantity window)
{
    return burst->record->measurements[window].value;
}

/* Unlike fmax(), this keeps a NaN: one unknown makes the whole unknown. */
static double worse(double a, double b)
{
    return isnan(a) || a > b ? a : b;
}

static void gather_uncertainties(const struct window *window, struct fit *fit)
{
    double noise_hz2 = 0;
    double shared_hz2 = 0;
    for (int i = 0; i < fit->count; i++) {
        const struct record *record = window->ring[i]->record;
        const struct record_reference *reference = &record->reference;
        double own_hz2 = pow(reference->frequency_noise_hz, 2);
        double whole_hz2 = pow(record->measurements[QUANTITY_FREQUENCY_HZ].uncertainty, 2);
        noise_hz2 += own_hz2 / fit->count;
        shared_hz2 = worse(shared_hz2, whole_hz2 - own_hz2);
        fit->reference.short_term = worse(fit->reference.short_term, reference->short_term);
        fit->reference.slope_per_min =
            worse(fit->reference.slope_per_min, reference->slope_per_min);
        fit->reference.residual = worse(fit->reference.residual, reference->residual);
    }
    fit->nominal_uncertainty_hz = sqrt(shared_hz2 + noise_hz2 / fit->count);
    fit->sigma = sqrt(noise_hz2) / SIGMAS_95 / fit->nominal_hz;
}

static struct fit fit_window(const struct window *window)
{
    int n = window->count < WINDOW ? window->count : WINDOW;
    struct fit fit = {.count = n};
    double minutes[WINDOW];
    double offsets_hz[WINDOW]; /* from one of the readings, to keep every digit */
    double mean_min = 0;
    double mean_hz = 0;
    double steps = 0;
    for (int i = 0; i < n; i++) {
        const struct series_burst *burst = window->ring[i];
        double f2_hz = frequency_hz(burst, QUANTITY_FREQUENCY_S2_HZ);
        minutes[i] = burst->record->offset_s / 60;
        offsets_hz[i] = f2_hz - frequency_hz(window->ring[0], QUANTITY_FREQUENCY_S2_HZ);
        mean_min += minutes[i] / n;
        mean_hz += offsets_hz[i] / n;
        fit.nominal_hz += frequency_hz(burst, QUANTITY_FREQUENCY_HZ) / n;
        steps += pow((f2_hz - frequency_hz(burst, QUANTITY_FREQUENCY_S3_HZ)) / f2_hz, 2);
    }

    double tt = 0;
    double tf = 0;
    for (int i = 0; i < n; i++) {
        tt += pow(minutes[i] - mean_min, 2);
        tf += (minutes[i] - mean_min) * (offsets_hz[i] - mean_hz);
    }
    double slope_hz_per_min = n >= FEWEST_FOR_A_LINE ? tf / tt : NAN;
    double squares_hz2 = 0;
    for (int i = 0; i < n; i++)
        squares_hz2 += pow(offsets_hz[i] - mean_hz - slope_hz_per_min * (minutes[i] - mean_min), 2);

    fit.short_term = sqrt(steps / (2 * n));
    fit.slope_per_min = slope_hz_per_min / fit.nominal_hz;
    fit.residual = sqrt(squares_hz2 / n) / fit.nominal_hz;
    fit.time_spread_min = sqrt(tt);
    gather_uncertainties(window, &fit);
    return fit;
}

/*
 * Noise both raises an RMS and scatters it, but never by more than the noise's own RMS. What the
 * reference adds may be in step with the beacon, as when one room warms both, so it counts in full.
 */
static double rms_uncertainty(const struct fit *fit, double rms, double from_reference)
{
    if (isnan(fit->sigma))
        return NAN;
    double noise_rms = fit->sigma * (1 + SIGMAS_95 / sqrt(2 * fit->count));
    double bias = rms - sqrt(fmax(0, rms * rms - noise_rms * noise_rms));
    double scatter = SIGMAS_95 * fit->sigma / sqrt(fit->count);
    return fmin(noise_rms, bias + scatter) + from_reference;
}

/*
 * Which line holds the slope of a window that ends at `burst`, in a gradient run. A ramp lies
 * between two temperature marks that differ. Returns -1 where the marks do not tell.
 */
static int gradient_part(const struct series *series, const struct series_burst *burst)
{
    const struct mark *previous = NULL;
    for (size_t i = 0; i < series->input.mark_count; i++) {
        const struct mark *mark = &series->input.marks[i];
        if (mark->kind != MARK_TEMPERATURE)
            continue;
        if (previous && seconds_since(previous, burst) >= 0 &&
            seconds_since(mark, burst) <= SETTLING_S) {
            double hours = (double)(mark->time_us - previous->time_us) / US_PER_SECOND / 3600;
            if (fabs(mark->temperature_c - previous->temperature_c) > RAMP_C_PER_H * hours)
                return SERIES_RAMP_SLOPE_PER_MIN;
        }
        previous = mark;
    }
    /* While the run goes on, a ramp may have begun whose end is not marked yet. */
    bool is_told = previous && (series->input.run->end_us != TIME_UNKNOWN ||
                                seconds_since(previous, burst) <= 0);
    return is_told ? SERIES_STEADY_SLOPE_PER_MIN : -1;
}

static const char *medium_term_excuse(const struct series *series, const struct series_burst *first)
{
    const struct mark *activation = mark_before(series, first, 1U << MARK_ACTIVATION);
    if (first->content.elt_dt)
        return "an ELT(DT) has no medium-term limit";
    if (activation && seconds_since(activation, first) < WARM_UP_S)
        return "within 15 minutes of activation";
    return NULL;
}

/* How far the figures of one window count, and why not fully. */
struct weight {
    enum standing standing;
    const char *note;
};

static void add(struct series *series, int line, double value, double uncertainty,
                struct limit limit, struct weight weight)
{
    struct measurement reading = reading_of(series, line, value, uncertainty, limit);
    result_add(&series->results[line], &reading, weight.standing, weight.note);
}

static void add_rms(struct series *series, int line, const struct fit *fit, double rms,
                    double from_reference, struct weight weight)
{
    add(series, line, rms, rms_uncertainty(fit, rms, from_reference), line_info(line)->limit,
        weight);
}

static void add_slope(struct series *series, struct series_burst *burst, const struct fit *fit,
                      struct weight weight)
{
    bool gradient = series_is(series, CONDITION_GRADIENT);
    int part = gradient ? gradient_part(series, burst) : -1;
    bool changing =
        gradient ? part != SERIES_STEADY_SLOPE_PER_MIN : series_is(series, CONDITION_THERMAL_SHOCK);
    struct limit limit =
        line_info(changing ? SERIES_RAMP_SLOPE_PER_MIN : SERIES_SLOPE_PER_MIN)->limit;
    double uncertainty =
        hypot(SIGMAS_95 * fit->sigma / fit->time_spread_min, fit->reference.slope_per_min);
    if (gradient && part < 0 && !weight.note)
        weight.note = "held to the ramps' limit where no temperature marks show a steady part";

    add(series, SERIES_SLOPE_PER_MIN, fit->slope_per_min, uncertainty, limit, weight);
    if (part >= 0)
        add(series, part, fit->slope_per_min, uncertainty, limit, weight);
    if (weight.standing == STANDING_COUNTED)
        burst->slope_limit_per_min = limit.max;
}

static void add_window(struct series *series, const struct window *window)
{
    struct series_burst *burst = window->ring[(window->count - 1) % WINDOW];
    struct fit fit = fit_window(window);
    struct weight weight = {STANDING_PROVISIONAL, "needs 18 bursts"};
    const char *excuse = NULL;
    if (window->count >= WINDOW) {
        weight = (struct weight){STANDING_COUNTED, NULL};
        excuse = medium_term_excuse(series, window->ring[window->count % WINDOW]);
        burst->nominal_frequency_hz = fit.nominal_hz;
        burst->short_term_stability = fit.short_term;
        burst->slope_per_min = fit.slope_per_min;
        burst->residual = fit.residual;
    }

    struct measurement one = series_measurement(series, burst->record, QUANTITY_FREQUENCY_HZ);
    add(series, SERIES_NOMINAL_FREQUENCY_HZ, fit.nominal_hz, fit.nominal_uncertainty_hz,
        (struct limit){one.limit_min, one.limit_max}, weight);
    add_rms(series, SERIES_SHORT_TERM_STABILITY, &fit, fit.short_term, fit.reference.short_term,
            weight);
    if (excuse)
        weight = (struct weight){STANDING_EXCUSED, excuse};
    add_rms(series, SERIES_RESIDUAL, &fit, fit.residual, fit.reference.residual, weight);
    add_slope(series, burst, &fit, weight);
}

static bool has_frequencies(const struct series_burst *burst)
{
    return !isnan(frequency_hz(burst, QUANTITY_FREQUENCY_HZ) +
                  frequency_hz(burst, QUANTITY_FREQUENCY_S2_HZ) +
                  frequency_hz(burst, QUANTITY_FREQUENCY_S3_HZ));
}

static void end_piece(struct series *series, struct window *window)
{
    if (window->count > 0 && window->count < WINDOW)
        add_window(series, window);
    window->count = 0;
}

void judge_stability(struct series *series)
{
    struct window window = {0};
    for (size_t i = 0; i < series->living_count; i++) {
        struct series_burst *burst = &series->bursts[i];
        if (!burst->follows)
            end_piece(series, &window);
        if (!has_frequencies(burst))
            continue;
        window.ring[window.count++ % WINDOW] = burst;
        if (window.count >= WINDOW)
            add_window(series, &window);
    }
    end_piece(series, &window);
}
