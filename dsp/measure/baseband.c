#include "dsp/measure/baseband.h"

#include "dsp/phasor.h"

void baseband_tune(struct baseband *baseband, struct chirp carrier)
{
    const struct span *span = &baseband->span;
    double period_s = 1 / span->rate_hz;
    double complex oscillator = 1;
    double complex step = phasor(-TWO_PI * chirp_at(carrier, period_s / 2) * period_s);
    double complex bend = phasor(-TWO_PI * carrier.drift_hz_per_s * period_s * period_s);
    double complex sum = 0;

    baseband->carrier = carrier;
    baseband->sums[0] = 0;
    for (size_t i = 0; i < span->count; i++) {
        sum += span->samples[i] * oscillator;
        baseband->sums[i + 1] = sum;
        oscillator *= step;
        step *= bend;
    }
}

double baseband_end_s(const struct baseband *baseband)
{
    return ((double)baseband->span.count - 1) / baseband->span.rate_hz;
}

/* Each sample stands for half a period on either side of its own time. */
static double complex sum_until(const struct baseband *baseband, double time_s)
{
    double position = time_s * baseband->span.rate_hz + 0.5;
    if (!(position > 0))
        return 0;
    if (position >= (double)baseband->span.count)
        return baseband->sums[baseband->span.count];
    long whole = (long)position;
    const double complex *sums = baseband->sums + whole;
    return sums[0] + (position - (double)whole) * (sums[1] - sums[0]);
}

double complex baseband_mean(const struct baseband *baseband, double from_s, double to_s)
{
    double count = (to_s - from_s) * baseband->span.rate_hz;
    return (sum_until(baseband, to_s) - sum_until(baseband, from_s)) / count;
}

double complex baseband_mean_of(const struct baseband *baseband, long first, long count)
{
    return (baseband->sums[first + count] - baseband->sums[first]) / (double)count;
}

void baseband_accumulate(const struct baseband *baseband, double from_s, double spacing_s,
                         double complex weight, double complex *sums, int count)
{
    double complex before = sum_until(baseband, from_s);
    for (int i = 0; i < count; i++) {
        double complex after = sum_until(baseband, from_s + (i + 1) * spacing_s);
        sums[i] += weight * (after - before);
        before = after;
    }
}
