/* Parabolas through the symbols' phases and delays. Uncertainties come from what they leave. */
#include "dsp/gen2/modulation.h"

#include "dsp/measure/regression.h"
#include "dsp/measure/traces.h"
#include "dsp/phasor.h"

#define MOST_CORRELATION 0.9

/* What the method itself leaves, as standard deviations. */
#define DELAY_FLOOR_CHIPS  0.0003
#define AMPLITUDE_FLOOR    0.0005
#define EVM_FLOOR_PERCENT  0.12
#define FREQUENCY_FLOOR_HZ 0.002

/* In standard deviations: the largest of hundreds of noisy changes is nearly always too large. */
#define CHANGE_TOO_HIGH 3.8
#define CHANGE_TOO_LOW  1.5

/* In symbols. */
enum {
    FREQUENCY_WINDOW = 6,
    CHANGE_WITHIN = GEN2_PREAMBLE_SYMBOLS, /* 166.7 ms */
    TRACKED_REACH = 12, /* the carrier's phase over this much each way is no error of a symbol */
};

#define PREAMBLE_MIDDLE ((GEN2_PREAMBLE_SYMBOLS - 1) / 2.0)
#define BURST_MIDDLE    ((GEN2_SYMBOLS - 1) / 2.0)

/* A value for each symbol, of which some count. */
struct run {
    const double *values;
    int first;
    int end;
};

static struct run run_of(const struct chip_reading *reading, const double *values, int first,
                         int end)
{
    return (struct run){values, first > reading->first ? first : reading->first,
                        end < reading->end ? end : reading->end};
}

static struct run whole(const struct chip_reading *reading, const double *values)
{
    return run_of(reading, values, 0, GEN2_SYMBOLS);
}

static struct run preamble(const struct chip_reading *reading, const double *values)
{
    return run_of(reading, values, 0, GEN2_PREAMBLE_SYMBOLS - 1);
}

/* Over seconds from the symbol `origin`. The terms beyond those asked for are 0. */
struct polynomial {
    struct estimate terms[3];
    double leverage; /* the part of a value's noise at the origin that the fit follows */
};

static double polynomial_at(const double *terms, double x)
{
    return terms[0] + x * (terms[1] + x * terms[2]);
}

/* A term is widened by errors that last from symbol to symbol, or that gather where it feels them.
 */
static struct polynomial fit(struct run run, int terms, double origin)
{
    struct regression regression = {.terms = terms};
    for (int n = run.first; n < run.end; n++) {
        double x = (n - origin) * GEN2_SYMBOL_S;
        regression_add(&regression, (double[]){1, x, x * x}, run.values[n]);
    }
    struct regression_fit found;
    if (!regression_solve(&regression, &found))
        return (struct polynomial){{NO_ESTIMATE, NO_ESTIMATE, NO_ESTIMATE}, NAN};

    double before = 0, lagged = 0, squares = 0, felt[3] = {0};
    for (int n = run.first; n < run.end; n++) {
        double x = (n - origin) * GEN2_SYMBOL_S;
        double left = run.values[n] - polynomial_at(found.coefficients, x);
        lagged += left * before;
        squares += left * left;
        before = left;
        for (int i = 0; i < terms; i++)
            felt[i] += square(left * polynomial_at(found.covariance[i], x));
    }
    double correlation = clamp(lagged / squares, 0, MOST_CORRELATION);
    double widening =
        (1 + correlation) / (1 - correlation) * regression.count / (regression.count - terms);
    struct polynomial polynomial = {.leverage = found.covariance[0][0]};
    for (int i = 0; i < terms; i++) {
        double variance = fmax(squares / regression.count * found.covariance[i][i], felt[i]);
        polynomial.terms[i] = (struct estimate){found.coefficients[i], sqrt(widening * variance)};
    }
    return polynomial;
}

/* The reading's symbols, as runs of values. */
struct columns {
    double phases_rad[GEN2_SYMBOLS];
    double delays[GEN2_SYMBOLS]; /* the mean of the arms */
    double skews[GEN2_SYMBOLS];
    double imbalances[GEN2_SYMBOLS];
};

static void tabulate(const struct chip_reading *reading, struct columns *columns)
{
    double amplitude = (reading->amplitudes[GEN2_I] + reading->amplitudes[GEN2_Q]) / 2;
    for (int n = reading->first; n < reading->end; n++) {
        const struct symbol_reading *symbol = &reading->symbols[n];
        columns->phases_rad[n] = symbol->phase_rad;
        columns->delays[n] = (symbol->delays[GEN2_I] + symbol->delays[GEN2_Q]) / 2;
        columns->skews[n] = symbol->delays[GEN2_Q] - symbol->delays[GEN2_I];
        columns->imbalances[n] =
            (symbol->amplitudes[GEN2_I] - symbol->amplitudes[GEN2_Q]) / amplitude;
    }
}

static struct estimate mean_of(struct run run)
{
    return fit(run, 1, 0).terms[0];
}

struct chip_delay modulation_delay(const struct chip_reading *reading)
{
    struct columns columns = {0};
    tabulate(reading, &columns);
    struct polynomial delay = fit(whole(reading, columns.delays), 3, BURST_MIDDLE);
    double skew = mean_of(whole(reading, columns.skews)).value;
    return (struct chip_delay){
        {delay.terms[0].value - skew / 2, delay.terms[1].value, delay.terms[2].value}, skew};
}

static struct chip_clock clock_of(struct run delays, double middle)
{
    struct polynomial delay = fit(delays, 3, middle);
    double half_s = (delays.end - delays.first) * GEN2_SYMBOL_S / 2;
    struct estimate rate = {GEN2_CHIP_RATE_HZ / (1 + delay.terms[1].value / GEN2_CHIP_RATE_HZ),
                            delay.terms[1].sigma};
    return (struct chip_clock){
        estimate_widened(rate, DELAY_FLOOR_CHIPS / half_s),
        estimate_widened(estimate_scaled(delay.terms[2], -2),
                         2 * DELAY_FLOOR_CHIPS / square(half_s)),
    };
}

static struct estimate frequency_hz(const struct chip_reading *reading, struct run phases,
                                    int terms, double symbol)
{
    const struct gen2_lock *lock = &reading->lock;
    struct estimate found = estimate_scaled(fit(phases, terms, symbol).terms[1], 1 / TWO_PI);
    found.value += chirp_at(lock->carrier, lock->start_s + (symbol + 0.5) * GEN2_SYMBOL_S);
    return estimate_widened(found, FREQUENCY_FLOOR_HZ);
}

/* Of a frequency over FREQUENCY_WINDOW, from the second differences of the phase. */
static double window_sigma_hz(struct run phases)
{
    const double *rad = phases.values;
    double variance = 0, spread = FREQUENCY_WINDOW * (square(FREQUENCY_WINDOW) - 1) / 12;
    for (int n = phases.first + 2; n < phases.end; n++)
        variance +=
            square(rad[n] - 2 * rad[n - 1] + rad[n - 2]) / 6 / (phases.end - phases.first - 2);
    return sqrt(variance / spread) / (TWO_PI * GEN2_SYMBOL_S);
}

static struct estimate frequency_change_hz(const struct chip_reading *reading, struct run phases,
                                           double preamble_hz, struct trace *trace)
{
    const double half = (FREQUENCY_WINDOW - 1) / 2.0;
    double largest_hz = 0;
    trace->x_start = (phases.first + half + 0.5) * GEN2_SYMBOL_S * 1e3;
    trace->x_step = GEN2_SYMBOL_S * 1e3;
    for (int n = phases.first; n + FREQUENCY_WINDOW <= phases.end; n++) {
        struct run window = {phases.values, n, n + FREQUENCY_WINDOW};
        float hz = (float)(frequency_hz(reading, window, 2, n + half).value - preamble_hz);
        for (int back = 1; back <= CHANGE_WITHIN && back <= trace->count; back++)
            largest_hz = fmax(largest_hz, fabsf(hz - trace->y[trace->count - back]));
        trace->y[trace->count++] = hz;
    }
    double at_worst = sqrt(fmax(reading->loudest_noise / reading->noise, 1));
    double sigma_hz = M_SQRT2 * hypot(at_worst * window_sigma_hz(phases), FREQUENCY_FLOOR_HZ);
    return estimate_between(fmax(largest_hz - CHANGE_TOO_HIGH * sigma_hz, 0),
                            largest_hz + CHANGE_TOO_LOW * sigma_hz);
}

/* The noise is known from the chips, and is taken out. */
static struct estimate evm_percent(const struct chip_reading *reading, const double *phases_rad)
{
    const double *usual = reading->amplitudes;
    double count = reading->end - reading->first, power = 0, noise_squares = 0;
    double per_chip = (1 / square(usual[GEN2_I]) + 1 / square(usual[GEN2_Q])) / 2 +
                      2 / square(usual[GEN2_I] + usual[GEN2_Q]);
    for (int n = reading->first; n < reading->end; n++) {
        const struct symbol_reading *symbol = &reading->symbols[n];
        struct polynomial tracked =
            fit(run_of(reading, phases_rad, n - TRACKED_REACH, n + TRACKED_REACH + 1), 3, n);
        double error = square(phases_rad[n] - tracked.terms[0].value) / (1 - tracked.leverage);
        for (int arm = 0; arm < GEN2_ARMS; arm++)
            error += square(symbol->amplitudes[arm] / usual[arm] - 1) / 2;
        double noise = per_chip * symbol->noise / GEN2_SYMBOL_CHIPS;
        power += (error - noise) / count;
        noise_squares += square(noise) / count;
    }
    /* A symbol's noise has three equal parts, and beats with the true error. */
    double variance = (2 * noise_squares + 4 * fmax(power, 0) * sqrt(noise_squares)) / 3 / count;
    double doubt = SIGMAS_IN_95 * sqrt(variance);
    struct estimate found =
        estimate_between(sqrt(fmax(power - doubt, 0)), sqrt(fmax(power, 0) + doubt));
    return estimate_widened(estimate_scaled(found, 100), EVM_FLOOR_PERCENT);
}

struct modulation modulation_measure(const struct chip_reading *reading, struct traces *traces)
{
    struct columns columns = {0};
    tabulate(reading, &columns);
    struct estimate skew = mean_of(whole(reading, columns.skews));
    struct estimate imbalance = mean_of(whole(reading, columns.imbalances));
    struct modulation found = {
        .frequency_hz =
            frequency_hz(reading, preamble(reading, columns.phases_rad), 3, PREAMBLE_MIDDLE),
        .burst = clock_of(whole(reading, columns.delays), BURST_MIDDLE),
        .preamble = clock_of(preamble(reading, columns.delays), PREAMBLE_MIDDLE),
        .iq_offset_chips = {GEN2_Q_DELAY + skew.value, hypot(skew.sigma, 2 * DELAY_FLOOR_CHIPS)},
        .iq_imbalance_percent = estimate_scaled(estimate_widened(imbalance, AMPLITUDE_FLOOR), 100),
        .evm_percent = evm_percent(reading, columns.phases_rad),
    };
    found.frequency_change_hz =
        frequency_change_hz(reading, whole(reading, columns.phases_rad), found.frequency_hz.value,
                            traces_add(traces, "frequency", "ms", "Hz"));
    return found;
}
