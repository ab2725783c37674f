/* Samples an emission and puts it on its carrier. */
#include "dsp/modulate/emission.h"

#include "dsp/phasor.h"

double canvas_end_s(const struct canvas *canvas)
{
    return (double)(canvas->first + (int64_t)canvas->count) / canvas->rate_hz;
}

void emission_add(const struct emission *emission, const struct placement *placement,
                  const struct canvas *canvas)
{
    /* Whole samples are taken off first, so that time is as fine after a year as at the start. */
    double whole;
    double fraction = modf(placement->time_s * canvas->rate_hz, &whole);
    double origin = whole - (double)canvas->first;
    double from = fmax(origin + ceil(fraction + emission->begin_s * canvas->rate_hz), 0.0);
    double to =
        fmin(origin + ceil(fraction + emission->end_s * canvas->rate_hz), (double)canvas->count);
    if (from >= to)
        return;

    double amplitude = sqrt(from_db(placement->power_dbfs));
    for (size_t i = (size_t)from; i < (size_t)to; i++) {
        double time_s = ((double)i - origin - fraction) / canvas->rate_hz;
        double cycles = (placement->offset_hz + placement->drift_hz_per_s * time_s / 2.0) * time_s;
        double complex carrier = amplitude * phasor(TWO_PI * cycles);
        canvas->samples[i] += (float complex)(carrier * emission->envelope(emission, time_s));
    }
}
