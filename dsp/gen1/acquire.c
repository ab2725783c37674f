/*
 * A search by likelihood, over the whole burst at once: the plain carrier, then the weaker carrier
 * that the data leaves. It works on blocks of 4 ms, in which the data has almost no power.
 */
#include "dsp/gen1/acquire.h"

#include "dsp/gen1/pll.h"
#include "dsp/phasor.h"

/* In blocks. */
enum {
    BLOCK = 32, /* samples */
    BLOCKS = CHANNEL_SAMPLES / BLOCK,
    CARRIER = 40,
    DATA = 80,     /* between a short message and a long one */
    LONGEST = 155, /* the longest burst that we decode */
    EARLIEST = -116,
    LATEST = 8, /* of the start, from where the tone was seen */
};

#define OFFSET_STEP_HZ      0.9
#define OFFSET_STEPS        10
#define DRIFT_STEP_HZ_PER_S 10.0
#define DRIFT_STEPS         16
#define DRIFT_LOG_PRIOR     (-5.0)
#define LEAST_SNR           28.0 /* noise reaches 20, and a burst of 26 dB-Hz has 90 */
#define STEADY_RATIO        1.6  /* a tone that never stops fits 2.5 times better as such */
#define DATA_LEAK           0.1  /* into a block, as a share of the amplitude */

struct search {
    float complex blocks[BLOCKS];
    int first; /* the blocks that were received */
    int end;
    int seen_at;
    double block_s;
    double noise; /* in a block */
};

struct fit {
    double offset_hz; /* at `seen_at` */
    double drift_hz_per_s;
    int start;
    double complex amplitude;
    double snr;
    double steady_snr; /* if it were a tone throughout */
};

static double phase_rad(const struct search *search, const struct fit *fit, int block)
{
    double time_s = (block - search->seen_at) * search->block_s;
    return TWO_PI * time_s * (fit->offset_hz + 0.5 * fit->drift_hz_per_s * time_s);
}

static int received(const struct search *search, int block)
{
    return block < search->first ? search->first : block > search->end ? search->end : block;
}

/* The best start for this frequency and drift. */
static struct fit try_fit(const struct search *search, double offset_hz, double drift_hz_per_s)
{
    struct fit fit = {.offset_hz = offset_hz, .drift_hz_per_s = drift_hz_per_s};
    double complex sums[BLOCKS + 1];
    double complex turn = phasor(-phase_rad(search, &fit, 0));
    double complex step = phasor(-phase_rad(search, &fit, 1)) * conj(turn);
    double complex bend = phasor(-TWO_PI * drift_hz_per_s * search->block_s * search->block_s);
    sums[0] = 0;
    for (int i = 0; i < BLOCKS; i++) {
        sums[i + 1] = sums[i] + search->blocks[i] * turn;
        turn *= step;
        step *= bend;
    }
    for (int start = search->seen_at + EARLIEST; start <= search->seen_at + LATEST; start += 2) {
        int on = received(search, start);
        int data = received(search, start + CARRIER);
        int off = received(search, start + CARRIER + DATA);
        double complex sum =
            sums[data] - sums[on] + GEN1_RESIDUAL_CARRIER * (sums[off] - sums[data]);
        double weight = data - on + GEN1_RESIDUAL_CARRIER * GEN1_RESIDUAL_CARRIER * (off - data);
        if (power_of(sum) > fit.snr * weight * search->noise) {
            fit.snr = power_of(sum) / (weight * search->noise);
            fit.start = start;
            fit.amplitude = sum / weight;
        }
    }
    fit.steady_snr = power_of(sums[BLOCKS]) / ((search->end - search->first) * search->noise);
    return fit;
}

static struct fit better(struct fit a, struct fit b)
{
    return b.snr > a.snr ? b : a;
}

static struct fit search_offsets(const struct search *search, double drift_hz_per_s)
{
    struct fit best = {0};
    for (int i = -OFFSET_STEPS; i <= OFFSET_STEPS; i++)
        best = better(best, try_fit(search, i * OFFSET_STEP_HZ, drift_hz_per_s));
    return best;
}

static struct fit refine(const struct search *search, struct fit best, bool drifting)
{
    /* Turning about the burst's middle keeps a change of drift from spoiling the frequency. */
    double middle_s = (best.start + CARRIER - search->seen_at) * search->block_s;
    for (int halving = 1; halving <= 5; halving++) {
        double offset_hz = ldexp(OFFSET_STEP_HZ, -halving);
        double drift = ldexp(DRIFT_STEP_HZ_PER_S, -halving);
        struct fit from = best;
        for (int i = -1; i <= 1; i++)
            for (int j = -drifting; j <= drifting; j++)
                best = better(best,
                              try_fit(search, from.offset_hz + i * offset_hz - j * drift * middle_s,
                                      from.drift_hz_per_s + j * drift));
    }
    return best;
}

static struct fit search_drifts(const struct search *search, struct fit steady)
{
    struct fit drifting = steady;
    for (int i = -DRIFT_STEPS; i <= DRIFT_STEPS; i++)
        drifting = better(drifting, search_offsets(search, i * DRIFT_STEP_HZ_PER_S));
    drifting = refine(search, drifting, true);
    steady = refine(search, steady, false);
    return drifting.snr + DRIFT_LOG_PRIOR > steady.snr ? drifting : steady;
}

/* Takes out the fitted phase, and the wander around it that the loop finds. */
static void remove_phase(struct narrowband *narrowband, const struct search *search,
                         const struct fit *fit)
{
    double phases_rad[BLOCKS];
    for (int i = 0; i < BLOCKS; i++)
        phases_rad[i] = carg(fit->amplitude) + phase_rad(search, fit, i);

    double amplitude = cabs(fit->amplitude);
    int on = received(search, fit->start);
    int count = received(search, fit->start + LONGEST) - on;
    struct pll_step steps[LONGEST];
    for (int i = 0; i < count; i++)
        steps[i] = (struct pll_step){
            .seen.plain = search->blocks[on + i] * phasor(-phases_rad[on + i]),
            .carrier = amplitude * (on + i < fit->start + CARRIER ? 1 : GEN1_RESIDUAL_CARRIER),
            .variance = search->noise / 2 + pow(DATA_LEAK * amplitude, 2),
        };
    double wander_rad[LONGEST];
    pll_track(steps, count, search->block_s, wander_rad);
    for (int i = 0; i < BLOCKS; i++)
        phases_rad[i] += wander_rad[i < on ? 0 : i < on + count ? i - on : count - 1];
    narrowband_rotate(narrowband, phases_rad, BLOCKS, BLOCK / 2.0, BLOCK);
}

bool acquire_carrier(struct narrowband *narrowband, double seen_at, double noise_per_hz,
                     struct acquisition *found)
{
    const struct channel *channel = &narrowband->channel;
    struct search search = {
        .first = channel->first / BLOCK,
        .end = channel->end / BLOCK,
        .seen_at = (int)(seen_at / BLOCK),
        .block_s = BLOCK / channel->rate_hz,
        .noise = noise_per_hz * channel->rate_hz / BLOCK,
    };
    if (search.end - search.first < CARRIER / 2)
        return false;
    /* Triangular blocks, since square ones would let the data in. */
    for (int i = search.first; i < search.end; i++) {
        for (int n = 0; n < BLOCK; n += 4) {
            double start = (i - 0.5) * BLOCK + n + 2;
            search.blocks[i] +=
                (float complex)(narrowband_mean(narrowband, start, BLOCK) * 4 / BLOCK);
        }
    }
    struct fit fit = search_offsets(&search, 0);
    if (fit.snr < LEAST_SNR || fit.steady_snr > STEADY_RATIO * fit.snr)
        return false;
    fit = search_drifts(&search, fit);
    remove_phase(narrowband, &search, &fit);
    *found = (struct acquisition){fit.start * BLOCK, cabs(fit.amplitude)};
    return true;
}
