#include "dsp/reference/phase_log.h"

#include "dsp/measure/regression.h"

#define SIDE_S        0.9 /* on each side of a burst */
#define LEAST_SIDE_S  0.1
#define UNSEEN_WANDER 0.35 /* of the white noise: this much could hide in the scatter of a fit */

/* The variance that a random walk leaves about a fit, and gives a fitted slope, per unit of time.
 */
#define WALK_IN_FIT   0.07
#define WALK_IN_SLOPE 1.2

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

static double length(struct stretch stretch)
{
    return (double)(stretch.last - stretch.first);
}

/* From `time_s` for as much of `reach_s`, forwards or backwards, as the tone was seen. */
static struct stretch seen_from(const struct phase_log *log, double time_s, double reach_s)
{
    double number = round(time_s / log->period_s), most = round(fabs(reach_s) / log->period_s);
    if (!(number >= (double)oldest(log) && number < (double)log->next))
        return (struct stretch){0, 0};
    struct stretch s = {(int64_t)number, (int64_t)number};
    while (reach_s < 0 && length(s) < most && s.first > oldest(log) && entry_at(log, s.first)->seen)
        s.first--;
    while (reach_s > 0 && length(s) < most && s.last + 1 < log->next &&
           entry_at(log, s.last + 1)->seen)
        s.last++;
    return s;
}

/* The mean square of the phase's second differences. */
static double roughness(const struct phase_log *log, struct stretch stretch)
{
    double sum = 0;
    for (int64_t n = stretch.first + 2; n <= stretch.last; n++)
        sum += square(entry_at(log, n)->cycles - entry_at(log, n - 1)->cycles);
    return sum / (length(stretch) - 1);
}

/* Fits a parabola in the time from `middle_s`, with a phase of its own for a second stretch. */
static bool fit_phase(const struct phase_log *log, const struct stretch *stretches, int count,
                      double middle_s, struct regression_fit *fit)
{
    struct regression regression = {.terms = 2 + count};
    double usual = entry_at(log, stretches[0].last)->cycles;
    for (int s = 0; s < count; s++) {
        double cycles = 0;
        for (int64_t n = stretches[s].first; n <= stretches[s].last; n++) {
            double t = (double)n * log->period_s - middle_s;
            cycles += n > stretches[s].first ? entry_at(log, n)->cycles - usual : 0;
            regression_add(&regression, (double[]){1, t, t * t, s}, cycles);
        }
    }
    if (!regression_solve(&regression, fit))
        return false;
    fit->coefficients[1] += usual / log->period_s;
    return true;
}

static struct estimate read_inside(const struct phase_log *log, struct interval window,
                                   struct interval burst)
{
    double length_s = window.to_s - window.from_s;
    struct stretch inside = seen_from(log, window.from_s, length_s);
    struct regression_fit fit;
    if (length(inside) < round(length_s / log->period_s) ||
        !fit_phase(log, &inside, 1, window.from_s + length_s / 2, &fit))
        return NO_ESTIMATE;

    /* The window alone is too short to tell its noise well. */
    struct stretch around = {
        seen_from(log, window.from_s, fmin(burst.from_s - window.from_s, 0)).first,
        seen_from(log, window.from_s, fmax(burst.to_s - window.from_s, length_s)).last};
    double variance = fmax(roughness(log, inside), roughness(log, around)) / ROUGHNESS_PER_DENSITY;
    return (struct estimate){fit.coefficients[1], sqrt(variance * fit.covariance[1][1])};
}

/* From both sides of the burst, as if the receiver did nothing between them but drift. */
static struct estimate read_across(const struct phase_log *log, struct interval window,
                                   struct interval burst)
{
    struct stretch sides[] = {seen_from(log, burst.from_s, -SIDE_S),
                              seen_from(log, burst.to_s, SIDE_S)};
    struct regression_fit fit;
    if (fmin(length(sides[0]), length(sides[1])) * log->period_s < LEAST_SIDE_S ||
        !fit_phase(log, sides, 2, (window.from_s + window.to_s) / 2, &fit))
        return NO_ESTIMATE;
    double rough = (roughness(log, sides[0]) * length(sides[0]) +
                    roughness(log, sides[1]) * length(sides[1])) /
                   (length(sides[0]) + length(sides[1]));

    /* What the fit leaves beyond white noise is taken for a random walk, also within the window. */
    double white = rough / ROUGHNESS_PER_VARIANCE;
    double walk_per_s =
        fmax(fit.residual_variance - white, UNSEEN_WANDER * white) / (WALK_IN_FIT * SIDE_S);
    double variance = rough / ROUGHNESS_PER_DENSITY * fit.covariance[1][1] +
                      WALK_IN_SLOPE * walk_per_s / (window.to_s - window.from_s);
    return (struct estimate){fit.coefficients[1], sqrt(variance)};
}

/*
 * Read in the window itself, the tone shows even the receiver's quick wander, but adds its own
 * noise and the burst's sidebands. With a steady receiver, the two sides are the better guide.
 */
struct estimate phase_log_frequency_hz(const struct phase_log *log, struct interval window,
                                       struct interval burst)
{
    struct estimate inside_hz = read_inside(log, window, burst);
    struct estimate across_hz = read_across(log, window, burst);
    if (!estimate_exists(inside_hz) || !estimate_exists(across_hz))
        return estimate_exists(inside_hz) ? inside_hz : across_hz;

    if (inside_hz.sigma < across_hz.sigma)
        return inside_hz;

    /* Where they disagree either may be wrong, and the uncertainty must reach the other. */
    double unexplained = square(across_hz.value - inside_hz.value) - square(inside_hz.sigma) -
                         square(across_hz.sigma);
    return estimate_widened(across_hz, sqrt(fmax(unexplained, 0)) / SIGMAS_IN_95);
}
