#include "dsp/gen1/narrowband.h"

#include <string.h>

#include "dsp/phasor.h"

#define SURE_SILENCE_S 0.018 /* what lies beyond so long a silence is another burst */

static void accumulate(struct narrowband *narrowband)
{
    narrowband->sums[0] = 0;
    for (int n = 0; n < CHANNEL_SAMPLES; n++)
        narrowband->sums[n + 1] = narrowband->sums[n] + narrowband->channel.samples[n];
}

void narrowband_begin(struct narrowband *narrowband)
{
    memset(narrowband->removed_rad, 0, sizeof narrowband->removed_rad);
    narrowband->energies[0] = 0;
    for (int n = 0; n < CHANNEL_SAMPLES; n++)
        narrowband->energies[n + 1] =
            narrowband->energies[n] + power_of(narrowband->channel.samples[n]);
    accumulate(narrowband);
}

void narrowband_rotate(struct narrowband *narrowband, const double *phases_rad, int count,
                       double first, double step)
{
    /* Straight between the places, and level beyond the first and the last. */
    int n = 0;
    for (int i = -1; i < count; i++) {
        bool inside = i >= 0 && i < count - 1;
        double slope = inside ? (phases_rad[i + 1] - phases_rad[i]) / step : 0;
        double phase_rad = phases_rad[i < 0 ? 0 : i] + slope * (n - first - i * step);
        double complex turn = phasor(-phase_rad);
        double complex advance = phasor(-slope);
        for (; n < CHANNEL_SAMPLES && (i == count - 1 || n < first + (i + 1) * step); n++) {
            narrowband->channel.samples[n] *= (float complex)turn;
            narrowband->removed_rad[n] += (float)phase_rad;
            turn *= advance;
            phase_rad += slope;
        }
    }
    accumulate(narrowband);
}

bool narrowband_has(const struct narrowband *narrowband, double start, double length)
{
    return start + length / 4 >= narrowband->channel.first &&
           start + 3 * length / 4 <= narrowband->channel.end;
}

/* Sample n covers the time from n - 0.5 to n + 0.5. Returns the share of it before `place`. */
static double locate(double place, int *n)
{
    double edge = place < -0.5 ? 0 : place + 0.5;
    if (edge >= CHANNEL_SAMPLES) {
        *n = CHANNEL_SAMPLES - 1;
        return 1;
    }
    *n = (int)edge;
    return edge - *n;
}

static double complex sum_to(const struct narrowband *narrowband, double place)
{
    int n;
    double share = locate(place, &n);
    return narrowband->sums[n] + share * (narrowband->sums[n + 1] - narrowband->sums[n]);
}

static double energy_to(const struct narrowband *narrowband, double place)
{
    int n;
    double share = locate(place, &n);
    return narrowband->energies[n] +
           share * (narrowband->energies[n + 1] - narrowband->energies[n]);
}

double complex narrowband_mean(const struct narrowband *narrowband, double start, double length)
{
    return (sum_to(narrowband, start + length) - sum_to(narrowband, start)) / length;
}

double narrowband_power(const struct narrowband *narrowband, double start, double length)
{
    return (energy_to(narrowband, start + length) - energy_to(narrowband, start)) / length;
}

double complex narrowband_bit(const struct narrowband *narrowband, double start, double length)
{
    return (2 * sum_to(narrowband, start + length / 2) - sum_to(narrowband, start) -
            sum_to(narrowband, start + length)) /
           length;
}

struct slot narrowband_slot(const struct narrowband *narrowband, double start, double length)
{
    struct slot slot = {narrowband_mean(narrowband, start, length),
                        narrowband_bit(narrowband, start, length), 0};
    slot.rest =
        narrowband_power(narrowband, start, length) - power_of(slot.plain) - power_of(slot.data);
    return slot;
}

double narrowband_carrier_edge(const struct narrowband *narrowband, double amplitude, double from,
                               double limit)
{
    int step = limit < from ? -1 : 1;
    double edge = from;
    double best = 0;
    double complex origin = sum_to(narrowband, from);
    for (int n = 1; n <= (int)fabs(limit - from); n++) {
        double excess =
            step * creal(sum_to(narrowband, from + step * n) - origin) - n * amplitude / 2;
        if (excess > best) {
            best = excess;
            edge = from + step * n;
        } else if (best - excess > SURE_SILENCE_S * narrowband->channel.rate_hz * amplitude / 2) {
            break;
        }
    }
    return edge;
}

void narrowband_frequency(const struct narrowband *narrowband, double start, double end,
                          double *offset_hz, double *drift_hz_per_s)
{
    /* Least squares, by polynomials that are orthogonal over the stretch. */
    int first = (int)fmax(0, fmin(start, CHANNEL_SAMPLES - 3));
    int count = (int)fmax(3, fmin(end, CHANNEL_SAMPLES) - first);
    double middle = (count - 1) / 2.0;
    double spread = ((double)count * count - 1) / 12;
    double line = 0;
    double bend = 0;
    double bend_norm = 0;
    for (int n = 0; n < count; n++) {
        double bow = (n - middle) * (n - middle) - spread;
        line += (n - middle) * narrowband->removed_rad[first + n];
        bend += bow * narrowband->removed_rad[first + n];
        bend_norm += bow * bow;
    }
    double rate_hz = narrowband->channel.rate_hz;
    *drift_hz_per_s = bend / bend_norm * rate_hz * rate_hz / M_PI;
    *offset_hz = line / (spread * count) * rate_hz / TWO_PI - *drift_hz_per_s * middle / rate_hz;
}
