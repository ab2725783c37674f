#include "dsp/reference/phase_log.h"

#include "dsp/measure/regression.h"

#define NEAR_S    0.15 /* beyond a window: where the noise is the same as in it */
#define FAR_S     0.9  /* beyond a window: what a steady receiver lets one average */
#define WHITENESS 1.35 /* a fit's residual over the white noise, if the receiver is steady */

/*
 * An entry's phase is a mean under a triangle two periods wide. Its second differences then have
 * four times its variance, and 8/3 of the variance that counts in a longer mean.
 */
#define ROUGHNESS_PER_VARIANCE 4.0
#define ROUGHNESS_PER_DENSITY  (8.0 / 3)

static const struct phase_entry *entry_at(const struct phase_log *log, int64_t number)
{
    return &log->entries[number % PHASE_LOG_SIZE];
}

static int64_t oldest(const struct phase_log *log)
{
    return log->next > PHASE_LOG_SIZE ? log->next - PHASE_LOG_SIZE : 0;
}

static void append(struct phase_log *log, double cycles, bool seen)
{
    log->total_cycles += log->next ? cycles : 0;
    log->entries[log->next++ % PHASE_LOG_SIZE] =
        (struct phase_entry){cycles, log->total_cycles, seen};
}

void phase_log_add(struct phase_log *log, int64_t number, double cycles, bool seen, double held_hz)
{
    int64_t forgotten = number - log->next - PHASE_LOG_SIZE;
    if (forgotten > 0) {
        log->total_cycles += (double)forgotten * held_hz * log->period_s;
        log->next += forgotten;
    }
    while (log->next < number)
        append(log, held_hz * log->period_s, false);
    append(log, cycles, seen);
}

double phase_log_cycles(const struct phase_log *log, double time_s, double held_hz)
{
    if (log->next == 0)
        return time_s * held_hz;
    double number =
        clamp(round(time_s / log->period_s), (double)oldest(log), (double)log->next - 1);
    return entry_at(log, (int64_t)number)->total_cycles +
           (time_s - number * log->period_s) * held_hz;
}

/* Entries between which the tone was seen without a break. */
struct stretch {
    int64_t first;
    int64_t last;
};

static struct stretch widened(const struct phase_log *log, struct stretch core, double by_s)
{
    int64_t reach = (int64_t)(by_s / log->period_s);
    struct stretch wide = core;
    while (wide.first > core.first - reach && wide.first > oldest(log) &&
           entry_at(log, wide.first)->seen)
        wide.first--;
    while (wide.last < core.last + reach && wide.last + 1 < log->next &&
           entry_at(log, wide.last + 1)->seen)
        wide.last++;
    return wide;
}

/* The mean square of the phase's second differences. */
static double roughness(const struct phase_log *log, struct stretch stretch)
{
    double sum = 0;
    for (int64_t n = stretch.first + 2; n <= stretch.last; n++)
        sum += square(entry_at(log, n)->cycles - entry_at(log, n - 1)->cycles);
    return sum / (double)(stretch.last - stretch.first - 1);
}

/* Fits a polynomial in the time from `middle_s` to the phase. */
static bool fit_phase(const struct phase_log *log, struct stretch stretch, double middle_s,
                      int terms, struct regression_fit *fit)
{
    struct regression regression = {.terms = terms};
    double usual = entry_at(log, stretch.last)->cycles, cycles = 0;
    for (int64_t n = stretch.first; n <= stretch.last; n++) {
        double t = (double)n * log->period_s - middle_s;
        cycles += n > stretch.first ? entry_at(log, n)->cycles - usual : 0;
        regression_add(&regression, (double[]){1, t, t * t}, cycles);
    }
    if (!regression_solve(&regression, fit))
        return false;
    fit->coefficients[1] += usual / log->period_s;
    return true;
}

/*
 * Read in the window itself, the tone shows even the receiver's quick wander, but adds its own
 * noise. Where two seconds show nothing but noise around a steady drift, they are the better guide.
 */
struct estimate phase_log_frequency_hz(const struct phase_log *log, double from_s, double to_s)
{
    double first = round(from_s / log->period_s), last = round(to_s / log->period_s);
    if (!(first >= (double)oldest(log) && last < (double)log->next))
        return NO_ESTIMATE;
    struct stretch window = {(int64_t)first, (int64_t)last};
    for (int64_t n = window.first + 1; n <= window.last; n++)
        if (!entry_at(log, n)->seen)
            return NO_ESTIMATE;

    double middle_s = (from_s + to_s) / 2;
    struct regression_fit near_fit, far_fit;
    if (!fit_phase(log, window, middle_s, 2, &near_fit))
        return NO_ESTIMATE;
    struct stretch far = widened(log, window, FAR_S);
    double far_roughness = roughness(log, far);
    double variance =
        fmax(roughness(log, widened(log, window, NEAR_S)), far_roughness) / ROUGHNESS_PER_DENSITY;
    struct estimate near_hz = {near_fit.coefficients[1],
                               sqrt(variance * near_fit.covariance[1][1])};

    if (!fit_phase(log, far, middle_s, 3, &far_fit) ||
        far_fit.residual_variance > WHITENESS * far_roughness / ROUGHNESS_PER_VARIANCE ||
        fabs(far_fit.coefficients[1] - near_hz.value) > 3.5 * near_hz.sigma)
        return near_hz;
    /* Wander of up to half the window's noise would have passed unseen. */
    double sigma_hz = hypot(sqrt(variance * far_fit.covariance[1][1]), near_hz.sigma / 2);
    return (struct estimate){far_fit.coefficients[1], sigma_hz};
}
