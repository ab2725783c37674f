#include "dsp/measure/carrier.h"

#include "dsp/measure/regression.h"
#include "dsp/measure/wander.h"
#include "dsp/phasor.h"

/*
 * The variance of a step between two fitted lines, over that of a random walk along one of them,
 * is 4/15. One burst tells the walk only roughly, hence more.
 */
#define WALK_IN_STEP 0.45

#define LEAST_SIGMA_HZ 3e-4 /* from modulation that the patterns do not take out */

enum {
    LONGEST_STEP_WINDOW = 128, /* cells on each side */
    SHORTEST_STEP_WINDOW = 8,
    SETTLING_CELLS = 8,
};

/* Fits a line to the cells' phases, with a step if the modulation begins among them. */
static bool fit_line(const struct track *track, int first, int end, struct regression_fit *fit)
{
    bool has_step = first < track->plain_count && end > track->plain_count;
    struct regression regression = {.terms = has_step ? 3 : 2};
    for (int i = first; i < end; i++) {
        double x[] = {1, (i - first) * track->cell_s, i >= track->plain_count};
        regression_add(&regression, x, track->cells[i].phase_rad - track->cells[first].smooth_rad);
    }
    return regression_solve(&regression, fit);
}

static double cell_variance(const struct track *track, const struct burst_noise *noise, int first,
                            int end)
{
    return noise_cell_variance(
        track,
        noise_between(track, noise->phase_s, track_time_s(track, first), track_time_s(track, end)));
}

struct estimate carrier_frequency_hz(const struct track *track, const struct burst_noise *noise,
                                     double from_s, double slide_s)
{
    double slid_s = clamp(track->start_s - from_s, 0, slide_s);
    double first = round((from_s + slid_s - track->start_s) / track->cell_s);
    double end = first + round(WINDOW_S / track->cell_s);
    struct regression_fit fit;
    if (!(first >= 0 && end <= track->count) || !fit_line(track, (int)first, (int)end, &fit))
        return NO_ESTIMATE;

    double variance = cell_variance(track, noise, (int)first, (int)end) * fit.covariance[1][1];
    double sigma_hz = hypot(sqrt(variance) / TWO_PI, LEAST_SIGMA_HZ);
    if (slid_s > 0)
        sigma_hz = hypot(sigma_hz * (1 + slid_s / WINDOW_S),
                         sqrt(noise->walk_rad2_per_s * 2 * slid_s) / WINDOW_S / TWO_PI);
    double tuned_hz = chirp_at(track->baseband.carrier, from_s + WINDOW_S / 2);
    return (struct estimate){tuned_hz + fit.coefficients[1] / TWO_PI, sigma_hz};
}

/* A long window has less noise and a short one less wander, so the best of several is taken. */
struct estimate carrier_phase_step(const struct track *track, const struct burst_noise *noise)
{
    int plain = track->plain_count;
    struct estimate best = {NAN, INFINITY};
    if (plain < SHORTEST_STEP_WINDOW || track->count - plain < SHORTEST_STEP_WINDOW)
        return NO_ESTIMATE;

    double walk_rad2_per_s =
        fmax(noise->walk_rad2_per_s,
             wander_expected_rad2_per_s(track, noise_cell_variance(track, noise->phase_s)));
    for (int size = LONGEST_STEP_WINDOW; size >= SHORTEST_STEP_WINDOW; size /= 2) {
        int first = plain > size ? plain - size : 0;
        int end = plain + size < track->count ? plain + size : track->count;
        struct regression_fit fit;
        if (!fit_line(track, first, end, &fit))
            continue;
        double sigma = sqrt(cell_variance(track, noise, first, end) * fit.covariance[2][2] +
                            WALK_IN_STEP * walk_rad2_per_s * size * track->cell_s);
        if (sigma < best.sigma)
            best = (struct estimate){fit.coefficients[2], sigma};
    }
    return best;
}

struct estimate carrier_amplitude(const struct track *track, const struct burst_noise *noise)
{
    int end = track->plain_count - 1;
    int count = end - SETTLING_CELLS;
    if (count < TRACK_MIN_CELLS)
        return NO_ESTIMATE;

    double power = 0;
    for (int i = SETTLING_CELLS; i < end; i++)
        power += power_of(track->cells[i].mean) / count;
    power -= 2 * noise_cell_variance(track, noise->thermal_s) * square(track->amplitude);
    double variance = cell_variance(track, noise, SETTLING_CELLS, end);
    double sigma = sqrt(variance * (1 + variance) / count) * track->amplitude;
    return power > 0 ? (struct estimate){sqrt(power), sigma} : NO_ESTIMATE;
}
