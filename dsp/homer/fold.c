/* Crest and trough are the middles of arcs of any height, which fit a square tone and a sine. */
#include "dsp/homer/fold.h"

#include "dsp/measure/regression.h"
#include "dsp/phasor.h"

#define FITTED_SHARE 0.5 /* of the crest's width, or the trough's */
#define LEAST_NOISE  1e-20

/* The errors of the method, as standard deviations. tests/bench/bench_homer.py checks them. */
#define LEVEL_ERROR      0.0015 /* of the swing */
#define LEVEL_PER_JITTER 1.2    /* noise pulls the phase that it is folded by */
#define LEVEL_PER_BLUR   0.5
#define DUTY_ERROR       0.001
#define DUTY_PER_JITTER  0.15
#define DUTY_PER_BLUR    0.02

enum {
    LEAST_REACH = 2, /* bins each side of an arc's middle */
    PASSES = 3,
};

void fold_add(struct fold *fold, const struct ridge *ridge, const struct sweep *sweep)
{
    double rate_hz = ridge->channel.span.rate_hz;
    for (int k = sweep->first; k <= sweep->last; k++) {
        const struct ridge_frame *frame = &ridge->frames[k];
        if (!sweep_holds(frame))
            continue;
        const float complex *middle = ridge->envelope + lround(frame->time_s * rate_hz);
        for (int i = -ridge->hop / 2; i < ridge->hop - ridge->hop / 2; i++) {
            double cycles = frame->tone_phase_rad / TWO_PI + frame->tone_hz * i / rate_hz;
            int bin = (int)((cycles - floor(cycles)) * FOLD_BINS) % FOLD_BINS;
            fold->sums[bin] += middle[i];
            fold->counts[bin]++;
            fold->across_squares += square(cimagf(middle[i]));
        }
        fold->duration_s += ridge->hop / rate_hz;
        mean_add(&fold->blur, frame->tone_hz / ridge->channel.half_width_hz, 1);
    }
    mean_add(&fold->noise_density, sweep->noise_density, 1);
    mean_add(&fold->phase_variance,
             ridge_phase_variance(sweep->tone_amplitude, sweep->noise_density), 1);
}

static double complex level_at(const struct fold *fold, int bin)
{
    bin = (bin % FOLD_BINS + FOLD_BINS) % FOLD_BINS;
    return fold->sums[bin] / fmax(fold->counts[bin], 1);
}

/* From the noise near the carrier or, if that is more, from all else that is in the channel. */
static double bin_variance(const struct fold *fold)
{
    double scatter = fold->across_squares;
    double count = 0;
    for (int bin = 0; bin < FOLD_BINS; bin++) {
        scatter -= fold->counts[bin] * square(cimag(level_at(fold, bin)));
        count += fold->counts[bin];
    }
    return FOLD_BINS *
           fmax(mean_value(&fold->noise_density) / 2 / fold->duration_s, scatter / square(count));
}

/* The level of the part that is `width` bins wide about `middle`, in both of its components. */
static struct estimate fit_level(const struct fold *fold, double middle, double width)
{
    struct regression parts[2] = {{.terms = 3}, {.terms = 3}};
    double reach = fmax(FITTED_SHARE * width / 2, LEAST_REACH);
    for (int bin = (int)ceil(middle - reach); bin <= middle + reach; bin++) {
        const double terms[] = {1, bin - middle, 1 - cos(M_PI * (bin - middle) / width)};
        regression_add(&parts[0], terms, creal(level_at(fold, bin)));
        regression_add(&parts[1], terms, cimag(level_at(fold, bin)));
    }
    struct regression_fit along;
    struct regression_fit across;
    if (!regression_solve(&parts[0], &along) || !regression_solve(&parts[1], &across))
        return NO_ESTIMATE;
    double noise = bin_variance(fold) * along.covariance[0][0];
    double misfit = fmax(0, along.residual_variance - 2 * bin_variance(fold));
    /* Keying may also turn the carrier's phase, which takes nothing from the envelope. */
    double turned = sqrt(fmax(0, square(across.coefficients[0]) - 4 * noise));
    return (struct estimate){hypot(fmax(along.coefficients[0], 0), turned), sqrt(noise + misfit)};
}

/* Where the envelope comes down to `level` on one side (1 or -1) of the crest, in bins. */
static struct estimate find_edge(const struct fold *fold, double level, int side)
{
    /* The edge that leaves the most above the level inside it is not misled by a noisy bin. */
    int inside = 0;
    double area = 0;
    double most = 0;
    for (int i = 1; i < FOLD_BINS / 2; i++) {
        area += cabs(level_at(fold, side * i)) - level;
        if (area > most) {
            most = area;
            inside = i;
        }
    }
    double above = cabs(level_at(fold, side * inside));
    double below = cabs(level_at(fold, side * (inside + 1)));
    double slope = (cabs(level_at(fold, side * (inside - LEAST_REACH))) -
                    cabs(level_at(fold, side * (inside + 1 + LEAST_REACH)))) /
                   (2 * LEAST_REACH + 1);
    if (!(above >= level && level > below && slope > 0))
        return NO_ESTIMATE;
    return (struct estimate){side * (inside + (above - level) / (above - below)),
                             sqrt(bin_variance(fold)) / slope};
}

struct envelope_figures fold_measure(const struct fold *fold)
{
    double level = 0;
    for (int bin = 0; bin < FOLD_BINS; bin++)
        level += cabs(level_at(fold, bin)) / FOLD_BINS;
    struct estimate crest = NO_ESTIMATE;
    struct estimate trough = NO_ESTIMATE;
    struct estimate width = NO_ESTIMATE;
    for (int pass = 0; pass < PASSES; pass++) {
        struct estimate rise = find_edge(fold, level, -1);
        struct estimate fall = find_edge(fold, level, 1);
        width = estimate_difference(fall, rise);
        if (!estimate_exists(width))
            return (struct envelope_figures){NO_ESTIMATE, NO_ESTIMATE, NO_ESTIMATE, NAN};
        double middle = (rise.value + fall.value) / 2;
        crest = fit_level(fold, middle, width.value);
        trough = fit_level(fold, middle + FOLD_BINS / 2.0, FOLD_BINS - width.value);
        level = (crest.value + trough.value) / 2;
    }

    double jitter = mean_value(&fold->phase_variance);
    double duty = width.value / FOLD_BINS;
    double blur = mean_value(&fold->blur) / (2 * fmin(duty, 1 - duty));
    double method =
        (crest.value - trough.value) *
        hypot(LEVEL_ERROR, hypot(LEVEL_PER_JITTER * jitter, LEVEL_PER_BLUR * blur * blur));
    crest = estimate_widened(crest, method);
    trough = estimate_widened(trough, method);
    double sum = crest.value + trough.value;
    double peak_dbfs = to_db(square(crest.value));
    return (struct envelope_figures){
        .peak_dbfs = {peak_dbfs, to_db(square(1 + crest.sigma / crest.value))},
        .depth = {(crest.value - trough.value) / sum,
                  2 * hypot(trough.value * crest.sigma, crest.value * trough.sigma) / square(sum)},
        .duty = estimate_widened(
            estimate_scaled(width, 1.0 / FOLD_BINS),
            hypot(DUTY_ERROR, hypot(DUTY_PER_JITTER * jitter, DUTY_PER_BLUR * blur * blur))),
        .cn0_dbhz = peak_dbfs - to_db(fmax(mean_value(&fold->noise_density), LEAST_NOISE)),
    };
}
