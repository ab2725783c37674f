#include "dsp/audio/equaliser.h"

#include <math.h>

#include <liquid/liquid.h>

#define TAPS_PER_BIT 5.0
#define RIDGE        2e-3 /* of a tap's power: keeps the fit from leaning on empty frequencies */

enum {
    TAPS = 17
};

static double dot(const double *a, const double *b)
{
    double sum = 0;
    for (int i = 0; i < TAPS; i++)
        sum += a[i] * b[i];
    return sum;
}

void equalise(struct sound sound, double first_bit, double bit_length, const double *signs,
              int taught, double *outputs)
{
    double rows[GEN1_LONG_BITS][TAPS];
    for (int k = 0; k < GEN1_LONG_BITS; k++)
        for (int i = 0; i < TAPS; i++)
            rows[k][i] = sound_at(
                sound, first_bit + (k + 0.5 + (i - (TAPS - 1) / 2.0) / TAPS_PER_BIT) * bit_length);

    double inverse[TAPS][TAPS] = {{0}};
    double target[TAPS] = {0};
    for (int k = 0; k < taught; k++) {
        for (int i = 0; i < TAPS; i++) {
            target[i] += signs[k] * rows[k][i];
            for (int j = 0; j < TAPS; j++)
                inverse[i][j] += rows[k][i] * rows[k][j];
        }
    }
    double ridge = RIDGE * inverse[TAPS / 2][TAPS / 2] + RIDGE * inverse[0][0] + 1e-30;
    for (int i = 0; i < TAPS; i++)
        inverse[i][i] += ridge;
    matrix_inv(&inverse[0][0], TAPS, TAPS);
    double taps[TAPS];
    for (int i = 0; i < TAPS; i++)
        taps[i] = dot(inverse[i], target);

    for (int k = 0; k < GEN1_LONG_BITS; k++) {
        outputs[k] = dot(taps, rows[k]);
        if (k >= taught)
            continue;
        double leverage = 0;
        for (int i = 0; i < TAPS; i++)
            leverage += rows[k][i] * dot(inverse[i], rows[k]);
        outputs[k] = (outputs[k] - leverage * signs[k]) / (1 - leverage);
    }
}
