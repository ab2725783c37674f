/* Triangular windows of several widths, judged by leaving each symbol out in turn. */
#include "dsp/gen2/phase.h"

#include <stdlib.h>

#include "dsp/phasor.h"

static const int reaches[] = {GEN2_SYMBOLS, 40, 20, 10, 5, 2};

static double complex neighbours_of(const double complex *values, int symbol, int reach)
{
    double complex sum = 0;
    for (int n = symbol < reach ? 0 : symbol - reach + 1; n < symbol + reach && n < GEN2_SYMBOLS;
         n++)
        if (n != symbol)
            sum += values[n] * (1 - (double)abs(n - symbol) / reach);
    return sum;
}

static double agreement(const double complex *values, int reach)
{
    double sum = 0;
    for (int n = 0; n < GEN2_SYMBOLS; n++)
        sum += creal(values[n] * phasor(-carg(neighbours_of(values, n, reach))));
    return sum;
}

void gen2_follow_phase(const double complex values[GEN2_SYMBOLS], double phases_rad[GEN2_SYMBOLS])
{
    int reach = reaches[0];
    double most = -INFINITY;
    for (size_t i = 0; i < sizeof reaches / sizeof *reaches; i++) {
        double found = agreement(values, reaches[i]);
        if (found > most) {
            most = found;
            reach = reaches[i];
        }
    }
    double phase_rad = 0;
    for (int n = 0; n < GEN2_SYMBOLS; n++) {
        phase_rad += carg((values[n] + neighbours_of(values, n, reach)) * phasor(-phase_rad));
        phases_rad[n] = phase_rad;
    }
}
