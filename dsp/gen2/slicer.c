/* Squaring takes the bits off the carrier, and the preamble then tells which way up they are. */
#include "dsp/gen2/slicer.h"

#include "dsp/gen2/phase.h"
#include "dsp/measure/estimate.h"
#include "dsp/phasor.h"

#define FREQUENCY_STEP_HZ   0.15
#define DRIFT_STEP_HZ_PER_S 0.6
#define SURE_SHARE          0.5 /* of the amplitude */

/* Each way. C/S T.018 allows a drift of 18 Hz/s. */
enum {
    FREQUENCY_STEPS = 14,
    DRIFT_STEPS = 100,
};

/* From the middle of the preamble, where the frequency is known best. */
static double symbol_time_s(int symbol)
{
    return (symbol + 0.5 - GEN2_PREAMBLE_SYMBOLS / 2.0) * GEN2_SYMBOL_S;
}

static double chirp_rad(struct chirp chirp, int symbol)
{
    return TWO_PI * chirp_at(chirp, symbol_time_s(symbol) / 2) * symbol_time_s(symbol);
}

static struct chirp find_chirp(const double complex *squares)
{
    struct chirp best = {0, 0};
    double most = 0;
    for (int d = -DRIFT_STEPS; d <= DRIFT_STEPS; d++) {
        struct chirp chirp = {0, d * DRIFT_STEP_HZ_PER_S};
        double complex steady[GEN2_SYMBOLS];
        for (int n = 0; n < GEN2_SYMBOLS; n++)
            steady[n] = squares[n] * phasor(-2 * chirp_rad(chirp, n));
        for (int f = -FREQUENCY_STEPS; f <= FREQUENCY_STEPS; f++) {
            chirp.start_hz = f * FREQUENCY_STEP_HZ;
            double complex sum = 0, step = phasor(2 * TWO_PI * chirp.start_hz * GEN2_SYMBOL_S);
            for (int n = 0; n < GEN2_SYMBOLS; n++)
                sum = sum * step + steady[n];
            if (power_of(sum) > most) {
                most = power_of(sum);
                best = chirp;
            }
        }
    }
    return best;
}

/* Gives what brings each symbol onto the real axis. */
static struct chirp find_carrier(const struct symbols *symbols, double complex *turns)
{
    const double complex *i = symbols->values[GEN2_I], *q = symbols->values[GEN2_Q];
    double complex squares[GEN2_SYMBOLS];
    for (int n = 0; n < GEN2_SYMBOLS; n++)
        squares[n] = i[n] * i[n] + q[n] * q[n];
    struct chirp chirp = find_chirp(squares);
    for (int n = 0; n < GEN2_SYMBOLS; n++)
        squares[n] *= phasor(-2 * chirp_rad(chirp, n));

    double doubled_rad[GEN2_SYMBOLS], preamble = 0;
    gen2_follow_phase(squares, doubled_rad);
    for (int n = 0; n < GEN2_SYMBOLS; n++)
        turns[n] = phasor(-chirp_rad(chirp, n) - doubled_rad[n] / 2);
    for (int n = 0; n < GEN2_PREAMBLE_SYMBOLS; n++)
        preamble += creal((i[n] + q[n]) * turns[n]);
    for (int n = 0; n < GEN2_SYMBOLS; n++)
        turns[n] *= copysign(1, preamble);
    return chirp;
}

static double amplitude_of(const struct symbols *symbols, int arm)
{
    double energy = 0, weights = 0;
    for (int n = 0; n < GEN2_SYMBOLS; n++) {
        energy += power_of(symbols->values[arm][n]) - symbols->weights[n] * symbols->noise;
        weights += square(symbols->weights[n]);
    }
    return sqrt(fmax(energy / weights, 0));
}

void gen2_slice(const struct symbols *symbols, struct gen2_lock *lock, struct gen2_soft *soft)
{
    double complex turns[GEN2_SYMBOLS];
    struct chirp chirp = find_carrier(symbols, turns);
    lock->carrier.start_hz +=
        chirp_at(chirp, -lock->start_s - GEN2_PREAMBLE_CHIPS / 2.0 / GEN2_CHIP_RATE_HZ);
    lock->carrier.drift_hz_per_s = chirp.drift_hz_per_s;

    double amplitudes[GEN2_ARMS] = {amplitude_of(symbols, GEN2_I), amplitude_of(symbols, GEN2_Q)};
    double power = square(amplitudes[GEN2_I]) + square(amplitudes[GEN2_Q]);
    soft->cn0_dbhz = to_db(power / symbols->noise / GEN2_SYMBOL_S);
    for (int bit = 0; bit < GEN2_BITS; bit++) {
        int arm = bit % 2, n = GEN2_PREAMBLE_SYMBOLS + bit / 2;
        double level = creal(symbols->values[arm][n] * turns[n]);
        double llr = -4 * amplitudes[arm] * level / symbols->noise;
        soft->llr[bit] = isfinite(llr) ? (float)llr : 0;
        soft->is_sure[bit] = soft->cn0_dbhz >= GEN2_SURE_DBHZ && symbols->weights[n] > SURE_SHARE &&
                             fabs(level) > SURE_SHARE * amplitudes[arm];
    }
}
