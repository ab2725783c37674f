/* Each chip is read on time, early and late. The filter sees the span as it came, unexcised. */
#include "dsp/gen2/chips.h"

#include <string.h>

#include "dsp/gen2/phase.h"
#include "dsp/measure/estimate.h"
#include "dsp/phasor.h"
#include "dsp/statistics.h"

#define ASIDE_CHIPS 0.25 /* early and late */

enum {
    EARLY,
    PROMPT,
    LATE,
    INSTANTS,
};

enum {
    SYMBOL_HALVES = 2 * GEN2_SYMBOL_CHIPS,
    LATEST_FIRST = GEN2_PREAMBLE_SYMBOLS - 8, /* leaves something of the preamble to fit */
    FEWEST_SYMBOLS = 100,
};

struct sums {
    double complex of[GEN2_ARMS][GEN2_SYMBOLS][INSTANTS];
};

static double complex despread_at(struct chip_reading *reading, const struct chip_filter *filter,
                                  int arm, int symbol, double aside)
{
    int first = symbol * GEN2_SYMBOL_CHIPS;
    double from_s = gen2_chip_time_s(&reading->lock, arm, first + aside);
    double to_s = gen2_chip_time_s(&reading->lock, arm, first + aside + GEN2_SYMBOL_CHIPS);
    float complex *values = reading->values[arm] + first, sum = 0;
    chip_filter_read(filter, from_s, (to_s - from_s) / GEN2_SYMBOL_CHIPS, GEN2_SYMBOL_CHIPS,
                     values);
    for (int k = 0; k < GEN2_SYMBOL_CHIPS; k++)
        sum += values[k] * (float)reading->sent.levels[arm][first + k];
    return sum * gen2_arm_turn(reading->lock.inverted, arm) / GEN2_SYMBOL_CHIPS;
}

static void find_extent(struct chip_reading *reading, const double complex *gains)
{
    double sizes[GEN2_SYMBOLS];
    for (int n = 0; n < GEN2_SYMBOLS; n++)
        sizes[n] = cabs(gains[n]);
    double least = 0.7 * median(sizes, GEN2_SYMBOLS);
    int first = 0, last = GEN2_SYMBOLS - 1;
    while (first < last && !(cabs(gains[first]) > least))
        first++;
    while (last > first && !(cabs(gains[last]) > least))
        last--;
    reading->first = first + 1;
    reading->end = last;
}

static void read_phases(struct chip_reading *reading, const struct sums *sums)
{
    double complex gains[GEN2_SYMBOLS];
    double smooth_rad[GEN2_SYMBOLS];
    for (int n = 0; n < GEN2_SYMBOLS; n++)
        gains[n] = sums->of[GEN2_I][n][PROMPT] + sums->of[GEN2_Q][n][PROMPT];
    find_extent(reading, gains);
    gen2_follow_phase(gains, smooth_rad);
    for (int n = 0; n < GEN2_SYMBOLS; n++) {
        reading->symbols[n].smooth_rad = smooth_rad[n];
        reading->symbols[n].phase_rad = smooth_rad[n] + carg(gains[n] * phasor(-smooth_rad[n]));
    }
}

/* The top of the parabola through the three instants, with the curvature of the whole burst. */
static void read_delays(struct chip_reading *reading, const struct sums *sums, int arm)
{
    double slopes[GEN2_SYMBOLS];
    struct mean curvature = {0};
    for (int n = reading->first; n < reading->end; n++) {
        const double complex *at = sums->of[arm][n];
        double complex turn = phasor(-reading->symbols[n].smooth_rad);
        reading->symbols[n].amplitudes[arm] = creal(at[PROMPT] * turn);
        slopes[n] = creal((at[LATE] - at[EARLY]) * turn) / 2;
        mean_add(&curvature, creal((2 * at[PROMPT] - at[EARLY] - at[LATE]) * turn), 1);
    }
    for (int n = reading->first; n < reading->end; n++)
        reading->symbols[n].delays[arm] = chip_delay_at(&reading->lock.delay, arm, n) +
                                          ASIDE_CHIPS * slopes[n] / mean_value(&curvature);
}

/* One symbol's chips, I and Q in turn. */
struct halves {
    int8_t padded[SYMBOL_HALVES + 2 * CHIPS_ECHO_REACH];
    const int8_t *levels;
    double excess[SYMBOL_HALVES]; /* over the level times the symbol's amplitude */
};

static void take_halves(const struct chip_reading *reading, int n, struct halves *halves)
{
    const struct symbol_reading *symbol = &reading->symbols[n];
    int first = n * SYMBOL_HALVES;
    halves->levels = halves->padded + CHIPS_ECHO_REACH;
    for (int i = 0, m = first - CHIPS_ECHO_REACH; i < (int)sizeof halves->padded; i++, m++)
        halves->padded[i] = reading->sent.levels[m % 2][m / 2];
    for (int arm = 0; arm < GEN2_ARMS; arm++) {
        double complex turn =
            gen2_arm_turn(reading->lock.inverted, arm) * phasor(-symbol->smooth_rad);
        for (int i = arm; i < SYMBOL_HALVES; i += 2)
            halves->excess[i] = creal(reading->values[arm][(first + i) / 2] * turn) -
                                symbol->amplitudes[arm] * halves->levels[i];
    }
}

static void find_echoes(struct chip_reading *reading)
{
    double chips = (double)(reading->end - reading->first) * GEN2_SYMBOL_CHIPS;
    double sums[GEN2_ARMS][CHIPS_ECHOES] = {0};
    struct halves halves;
    for (int n = reading->first; n < reading->end; n++) {
        take_halves(reading, n, &halves);
        for (int i = 0; i < SYMBOL_HALVES; i++)
            for (int j = 0; j < CHIPS_ECHOES; j++)
                sums[i % 2][j] += halves.excess[i] * halves.padded[i + j];
    }
    for (int arm = 0; arm < GEN2_ARMS; arm++)
        for (int j = 0; j < CHIPS_ECHOES; j++)
            reading->echoes[arm][j] = sums[arm][j] / chips;
}

/* Takes the echoes out of a symbol's amplitudes. What is then left over is noise. */
static void clean(struct chip_reading *reading, int n)
{
    struct symbol_reading *symbol = &reading->symbols[n];
    struct halves halves;
    take_halves(reading, n, &halves);
    double shifts[GEN2_ARMS] = {0}, squares = 0;
    for (int i = 0; i < SYMBOL_HALVES; i++) {
        double left = halves.excess[i] - chips_echo(reading, i % 2, halves.levels + i);
        shifts[i % 2] += left * halves.levels[i] / GEN2_SYMBOL_CHIPS;
        squares += left * left;
    }
    for (int arm = 0; arm < GEN2_ARMS; arm++) {
        symbol->amplitudes[arm] += shifts[arm];
        squares -= GEN2_SYMBOL_CHIPS * square(shifts[arm]);
    }
    symbol->noise = squares / (SYMBOL_HALVES - GEN2_ARMS);
}

bool chips_read(struct chip_reading *reading, const struct chip_filter *filter)
{
    struct sums sums;
    for (int arm = 0; arm < GEN2_ARMS; arm++) {
        for (int n = 0; n < GEN2_SYMBOLS; n++) {
            sums.of[arm][n][EARLY] = despread_at(reading, filter, arm, n, -ASIDE_CHIPS);
            sums.of[arm][n][LATE] = despread_at(reading, filter, arm, n, ASIDE_CHIPS);
            sums.of[arm][n][PROMPT] = despread_at(reading, filter, arm, n, 0); /* stays in values */
        }
    }
    read_phases(reading, &sums);
    int count = reading->end - reading->first;
    if (reading->first > LATEST_FIRST || count < FEWEST_SYMBOLS)
        return false;
    for (int arm = 0; arm < GEN2_ARMS; arm++)
        read_delays(reading, &sums, arm);

    find_echoes(reading);
    reading->noise = reading->loudest_noise = 0;
    reading->amplitudes[GEN2_I] = reading->amplitudes[GEN2_Q] = 0;
    for (int n = reading->first; n < reading->end; n++) {
        clean(reading, n);
        reading->noise += reading->symbols[n].noise / count;
        reading->loudest_noise = fmax(reading->loudest_noise, reading->symbols[n].noise);
        for (int arm = 0; arm < GEN2_ARMS; arm++)
            reading->amplitudes[arm] += reading->symbols[n].amplitudes[arm] / count;
    }
    return reading->amplitudes[GEN2_I] > 0 && reading->amplitudes[GEN2_Q] > 0;
}
