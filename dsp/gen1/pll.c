#include "dsp/gen1/pll.h"

#include "dsp/gen1/soft.h"
#include "dsp/phasor.h"

/* How fast a loop lets the variances of phase and frequency grow, and how unlikely that is. */
static const struct loop {
    double phase_rad2_per_s;
    double frequency_rad2_per_s3;
    double log_prior;
} loops[] = {
    {0.001, 1, 0}, {0.03, 20, -1.5}, {0.3, 300, -2.5}, {2, 5e3, -3.5}, {12, 1e5, -5},
};

/* The estimate after a step, with its covariance. */
struct state {
    double phase; /* rad */
    double rate;  /* rad/s */
    double pp, pr, rr;
};

static struct state predict(struct state s, const struct loop *loop, double step_s)
{
    s.phase += s.rate * step_s;
    s.pp += step_s * (2 * s.pr + step_s * s.rr + loop->phase_rad2_per_s);
    s.pr += step_s * s.rr;
    s.rr += step_s * loop->frequency_rad2_per_s3;
    return s;
}

/* Corrects the prediction by one step, and returns how well it had foreseen that step. */
static double correct(struct state *s, const struct pll_step *step)
{
    double complex turn = phasor(-s->phase);
    double complex plain = step->seen.plain * turn;
    double complex data = step->seen.data * turn;
    double half_llr = step->data * cimag(data) / step->variance;
    double bit = step->data * tanh(half_llr);
    double error = (step->carrier * cimag(plain) - bit * creal(data)) / step->variance;
    double information = (step->carrier * step->carrier + bit * bit) / step->variance;

    double shrink = 1 / (1 + s->pp * information);
    s->phase += s->pp * shrink * error;
    s->rate += s->pr * shrink * error;
    s->rr -= s->pr * s->pr * information * shrink;
    s->pp *= shrink;
    s->pr *= shrink;
    return step->carrier * creal(plain) / step->variance + log_cosh(half_llr);
}

static double run_forwards(const struct loop *loop, const struct pll_step *steps, int count,
                           double step_s, struct state *states)
{
    /* Acquisition has taken out the best steady drift: what is left depends on the wander. */
    struct state s = {.pp = 0.01 + 0.1 * loop->phase_rad2_per_s,
                      .rr = 0.3 + 0.1 * loop->frequency_rad2_per_s3};
    double log_likelihood = loop->log_prior;
    for (int k = 0; k < count; k++) {
        log_likelihood += correct(&s, &steps[k]);
        states[k] = s;
        s = predict(s, loop, step_s);
    }
    return log_likelihood;
}

/* The Rauch-Tung-Striebel smoother. */
static void run_backwards(const struct loop *loop, const struct state *states, int count,
                          double step_s, double *phases_rad)
{
    double phase = states[count - 1].phase;
    double rate = states[count - 1].rate;
    phases_rad[count - 1] = phase;
    for (int k = count - 2; k >= 0; k--) {
        const struct state *s = &states[k];
        struct state next = predict(*s, loop, step_s);
        double determinant = next.pp * next.rr - next.pr * next.pr;
        double u = (next.rr * (phase - next.phase) - next.pr * (rate - next.rate)) / determinant;
        double v = (next.pp * (rate - next.rate) - next.pr * (phase - next.phase)) / determinant;
        phase = s->phase + s->pp * u + s->pr * (step_s * u + v);
        rate = s->rate + s->pr * u + s->rr * (step_s * u + v);
        phases_rad[k] = phase;
    }
}

void pll_track(const struct pll_step *steps, int count, double step_s, double *phases_rad)
{
    struct state states[PLL_MAX_STEPS];
    double best = -INFINITY;
    for (size_t i = 0; i < sizeof loops / sizeof *loops; i++) {
        double log_likelihood = run_forwards(&loops[i], steps, count, step_s, states);
        if (i == 0 || log_likelihood > best) {
            best = log_likelihood;
            run_backwards(&loops[i], states, count, step_s, phases_rad);
        }
    }
}
