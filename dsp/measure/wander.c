/* The cosine transform takes a random walk in white noise apart into independent terms. */
#include "dsp/measure/wander.h"

#include "dsp/phasor.h"
#include "dsp/statistics.h"

#define SLOWEST_WALK 1e-6 /* in a cell, over the variance of its white noise */
#define WALK_RATIO   1.5  /* from one that is tried to the next */

enum {
    WALKS = 48,
    CELLS_PER_TERM = 8, /* faster terms hold little but noise */
    END_CELLS = 4,      /* left out: the phase swings as the power moves */
};

static double walk_tried(int i)
{
    return SLOWEST_WALK * pow(WALK_RATIO, i);
}

/* The square of a term, scaled so that white noise has its own variance there. */
static double term_power(const struct cell *cells, int count, double rad_per_cell)
{
    double complex turn = phasor(rad_per_cell / 2), step = phasor(rad_per_cell);
    double sum = 0;
    for (int i = 0; i < count; i++, turn *= step)
        sum += (cells[i].phase_rad - cells[0].phase_rad) * creal(turn);
    return 2 * square(sum) / count;
}

/* Adds to each walk's cost, which is -2 log likelihood. Retuning has emptied the first term. */
static void weigh_part(const struct cell *cells, int count, double variance, double costs[WALKS])
{
    for (int term = 2; term <= count / CELLS_PER_TERM; term++) {
        double rad_per_cell = M_PI * term / count;
        double power = term_power(cells, count, rad_per_cell) / variance;
        double walk = walk_tried(0) / square(2 * sin(rad_per_cell / 2));
        for (int i = 0; i < WALKS; i++) {
            costs[i] += power / (1 + walk) + log(1 + walk);
            walk *= WALK_RATIO;
        }
    }
}

double wander_expected_rad2_per_s(const struct track *track, double variance)
{
    double costs[WALKS] = {0}, least = INFINITY;
    int plain = track->plain_count;
    weigh_part(track->cells + END_CELLS, plain - END_CELLS, variance, costs);
    weigh_part(track->cells + plain, track->count - plain - END_CELLS, variance, costs);
    for (int i = 0; i < WALKS; i++)
        least = fmin(least, costs[i]);

    /* Before the burst is seen, every RMS of the walk is as likely as any other. */
    struct mean walk = {0};
    for (int i = 0; i < WALKS; i++)
        mean_add(&walk, walk_tried(i), sqrt(walk_tried(i)) * exp((least - costs[i]) / 2));
    return mean_value(&walk) * variance / track->cell_s;
}
