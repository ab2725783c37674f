#include "dsp/measure/bit_clock.h"

#include "dsp/measure/regression.h"
#include "dsp/phasor.h"

#define GATE_S 300e-6 /* each side of an edge: enough to hold one of 500 us */

#define SLIP_S 30e-6 /* RMS */

#define LEAST_SIGMA 1e-7 /* of the bit rate, from the tails of the edges before */

enum {
    MIN_EDGES = 16,
    PASSES = 3,
    LAST_CELLS = 2, /* the power may be falling already */
};

static void list_edges(struct bit_clock *clock, const struct track *track)
{
    const int room = (int)(sizeof clock->edges / sizeof *clock->edges);
    clock->count = 0;
    for (int i = track->plain_count + 1; i < track->count - LAST_CELLS && clock->count < room; i++)
        if (track->cells[i].level == -track->cells[i - 1].level)
            clock->edges[clock->count++] = (struct edge){i, track->cells[i].level, NAN};
}

static double expected_s(const struct bit_clock *clock, const struct track *track,
                         const struct edge *edge)
{
    return track_time_s(track, edge->cell) + edge->direction * clock->skew_s;
}

/* A late edge leaves the mean across it nearer to the level that it came from. */
static double lateness_s(const struct track *track, const struct edge *edge, double time_s)
{
    double complex swing = track->gains[2] - track->gains[0];
    double complex middle = (track->gains[2] + track->gains[0]) / 2;
    double complex mean = track_mean(track, edge->cell, time_s - GATE_S, time_s + GATE_S);
    return -edge->direction * 2 * GATE_S * creal((mean - middle) * conj(swing)) / power_of(swing);
}

static bool refine(struct bit_clock *clock, struct track *track, struct regression_fit *fit)
{
    struct regression regression = {.terms = 3};
    for (int i = 0; i < clock->count; i++) {
        const struct edge *edge = &clock->edges[i];
        double x[] = {1, edge->cell - track->plain_count, edge->direction};
        regression_add(&regression, x, lateness_s(track, edge, expected_s(clock, track, edge)));
    }
    if (!regression_solve(&regression, fit))
        return false;
    track->start_s += fit->coefficients[0] - fit->coefficients[1] * track->plain_count;
    track->cell_s += fit->coefficients[1];
    clock->skew_s += fit->coefficients[2];
    return fabs(fit->coefficients[1]) * track->count < track->cell_s;
}

/*
 * Averaging edges that jitter would lengthen them. So where they scatter by more than noise
 * explains, each is moved towards its own time.
 */
static void place_edges(struct bit_clock *clock, const struct track *track, double scatter_s2,
                        double noise_s2)
{
    double trust = scatter_s2 > 1.5 * noise_s2 ? 1 - noise_s2 / scatter_s2 : 0;
    clock->jitter_s = sqrt(trust * noise_s2);
    for (int i = 0; i < clock->count; i++) {
        struct edge *edge = &clock->edges[i];
        edge->time_s = expected_s(clock, track, edge);
        edge->time_s += trust * lateness_s(track, edge, edge->time_s);
    }
}

/* The part of the edges' scatter that each shares with the one before: wander, and not noise. */
static double shared_scatter_s2(const struct bit_clock *clock, const struct track *track)
{
    double sum = 0, before_s = 0;
    for (int i = 0; i < clock->count; i++) {
        const struct edge *edge = &clock->edges[i];
        double late_s = lateness_s(track, edge, expected_s(clock, track, edge));
        sum += late_s * before_s;
        before_s = late_s;
    }
    return sum / (clock->count - 1);
}

bool bit_clock_fit(struct bit_clock *clock, struct track *track, const struct burst_noise *noise)
{
    list_edges(clock, track);
    clock->skew_s = 0;
    if (clock->count < MIN_EDGES)
        return false;

    struct regression_fit fit;
    for (int pass = 0; pass < PASSES; pass++)
        if (!refine(clock, track, &fit))
            return false;
    track_follow(track);

    double density_s = noise_between(track, noise->phase_s, track_time_s(track, track->plain_count),
                                     track_time_s(track, track->count));
    double noise_s2 = noise_variance(density_s, 2 * GATE_S) * square(2 * GATE_S) *
                      square(track->amplitude) / power_of(track->gains[2] - track->gains[0]);
    place_edges(clock, track, fit.residual_variance, noise_s2);

    /* Wander averages out over a few independent stretches at best, and not over every edge. */
    double chance_s2 = 3 * fit.residual_variance / sqrt(clock->count);
    double wander_s2 = fmax(shared_scatter_s2(clock, track) - chance_s2, 0);
    double variance_s2 = fmax(fit.residual_variance, noise_s2) + wander_s2 * clock->count / 2;
    clock->slipped = wander_s2 > square(SLIP_S);
    double rate_bps = track_bit_rate_bps(track);
    double fraction = hypot(sqrt(variance_s2 * fit.covariance[1][1]) / track->cell_s, LEAST_SIGMA);
    clock->bit_rate_bps = (struct estimate){rate_bps, rate_bps * fraction};
    clock->start_sigma_s =
        sqrt(variance_s2 * fit.covariance[0][0] + fmax(fit.residual_variance - noise_s2, 0));
    return true;
}
