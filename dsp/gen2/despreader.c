/* Every symbol is despread once at every whole delay. Any other delay is then an interpolation. */
#include "dsp/gen2/despreader.h"

#include <string.h>

#include "dsp/gen2/acquire.h"
#include "dsp/measure/estimate.h"
#include "dsp/phasor.h"
#include "dsp/statistics.h"
#include "dsp/vector.h"

#define SLOPE_STEP  0.25 /* chips over the burst */
#define FINEST_STEP 0.02
#define RECEIVED    1e-3 /* of the usual power */

enum {
    LAGS = 2 * DESPREADER_MARGIN,
    SYMBOL_SAMPLES = 2 * GEN2_SYMBOL_CHIPS,
    SLOPE_STEPS = 28, /* each way */
    MOST_ROUNDS = 30,
};

VECTORISED static void sum_symbol(const float *restrict parts, const int8_t *restrict levels,
                                  float *restrict out)
{
    float sums[2 * LAGS] = {0};
    for (size_t k = 0; k < GEN2_SYMBOL_CHIPS; k++)
        for (size_t i = 0; i < 2 * (size_t)LAGS; i++)
            sums[i] += (float)levels[k] * parts[4 * k + i];
    memcpy(out, sums, sizeof sums);
}

/* A strong burst counts as its own noise here, which only makes its bits seem less sure. */
static void weigh(const float complex *samples, struct symbols *symbols)
{
    double powers[GEN2_SYMBOLS] = {0}, sorted[GEN2_SYMBOLS];
    for (int n = 0; n < GEN2_SYMBOLS * SYMBOL_SAMPLES; n++)
        powers[n / SYMBOL_SAMPLES] += power_of(samples[DESPREADER_MARGIN + n]) / 2;
    memcpy(sorted, powers, sizeof sorted);
    symbols->noise = median(sorted, GEN2_SYMBOLS);
    for (int n = 0; n < GEN2_SYMBOLS; n++)
        symbols->weights[n] =
            powers[n] > RECEIVED * symbols->noise ? fmin(symbols->noise / powers[n], 1) : 0;
}

/* Catmull-Rom. */
static float complex symbol_at(const struct despreader *despreader, const struct chip_delay *delay,
                               int arm, int symbol)
{
    double lag = DESPREADER_MARGIN + 2 * chip_delay_at(delay, arm, symbol);
    if (!(lag >= 1 && lag < LAGS - 2))
        return 0;
    const float complex *y = despreader->sums[arm][symbol] + (int)lag;
    float x = (float)(lag - (int)lag);
    return y[0] + x / 2 *
                      (y[1] - y[-1] +
                       x * (2 * y[-1] - 5 * y[0] + 4 * y[1] - y[2] +
                            x * (3 * (y[0] - y[1]) + y[2] - y[-1])));
}

struct trial {
    struct chip_delay delay;
    double energy;
};

static bool improve(const struct despreader *despreader, struct chip_delay delay,
                    struct trial *best)
{
    double energy = 0;
    for (int arm = 0; arm < GEN2_ARMS; arm++)
        for (int n = 0; n < GEN2_SYMBOLS; n++)
            energy += power_of(symbol_at(despreader, &delay, arm, n));
    if (!(energy > best->energy))
        return false;
    *best = (struct trial){delay, energy};
    return true;
}

/* Changes of the delay that hardly undo one another. */
static const struct chip_delay moves[] = {
    {{1, 0, 0}, 0}, {{0, 3, 0}, 0}, {{-1, 0, 12}, 0}, {{-1, 0, 0}, 2}};

static struct chip_delay moved(struct chip_delay delay, const struct chip_delay *move, double step)
{
    for (int i = 0; i < 3; i++)
        delay.terms[i] += step * move->terms[i];
    delay.skew += step * move->skew;
    return delay;
}

static struct chip_delay find_delay(const struct despreader *despreader)
{
    struct trial best = {0};
    for (int i = -SLOPE_STEPS; i <= SLOPE_STEPS; i++) {
        double slope = i * SLOPE_STEP, middle = -slope * gen2_progress(GEN2_ACQUIRED_SYMBOL);
        improve(despreader, (struct chip_delay){{middle, slope, 0}, 0}, &best);
    }
    double step = SLOPE_STEP / 2;
    for (int round = 0; round < MOST_ROUNDS && step > FINEST_STEP; round++) {
        bool improved = false;
        for (size_t i = 0; i < sizeof moves / sizeof *moves; i++)
            improved |= improve(despreader, moved(best.delay, &moves[i], step), &best) ||
                        improve(despreader, moved(best.delay, &moves[i], -step), &best);
        step /= improved ? 1 : 2;
    }
    return best.delay;
}

void despread(struct despreader *despreader, const float complex *samples, struct gen2_lock *lock,
              struct symbols *symbols)
{
    gen2_spread(&despreader->sequences, lock->self_test, NULL);
    weigh(samples, symbols);
    for (int arm = 0; arm < GEN2_ARMS; arm++) {
        for (long n = 0; n < GEN2_SYMBOLS; n++) {
            float complex *sums = despreader->sums[arm][n];
            sum_symbol((const float *)(samples + n * SYMBOL_SAMPLES + arm),
                       despreader->sequences.levels[arm] + n * GEN2_SYMBOL_CHIPS, (float *)sums);
            for (int lag = 0; lag < LAGS; lag++)
                sums[lag] *= (float)symbols->weights[n] * gen2_arm_turn(lock->inverted, arm);
        }
    }
    lock->delay = find_delay(despreader);
    for (int arm = 0; arm < GEN2_ARMS; arm++)
        for (int n = 0; n < GEN2_SYMBOLS; n++)
            symbols->values[arm][n] = symbol_at(despreader, &lock->delay, arm, n);
}
