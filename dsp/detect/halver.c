/* A half-band filter: every second tap is zero, and the rest come in equal pairs. */
#include "dsp/detect/halver.h"

#include <string.h>

#include <liquid/liquid.h>

#include "dsp/vector.h"

#define STOPBAND_DB 88.0f

enum {
    RUN = 512 /* outputs at a time, which stay in the fastest cache */
};

void halver_init(struct halver *halver)
{
    float taps[2 * HALVER_REACH - 1];
    liquid_firdes_kaiser(2 * HALVER_REACH - 1, 0.25f, STOPBAND_DB, 0, taps);
    for (int k = 0; k < HALVER_PAIRS; k++)
        halver->taps[k] = taps[HALVER_REACH + 2 * k] / 2;
}

VECTORISED static void filter(const float *restrict taps, const float *restrict in,
                              float *restrict out)
{
    float even[2 * (RUN + HALVER_REACH)];
    float odd[2 * (RUN + HALVER_REACH)];
    for (size_t n = 0; n < RUN + HALVER_REACH; n++) {
        memcpy(even + 2 * n, in + 4 * n, 2 * sizeof *in);
        memcpy(odd + 2 * n, in + 4 * n + 2, 2 * sizeof *in);
    }
    for (size_t i = HALVER_REACH; i < HALVER_REACH + 2 * RUN; i++) {
        float sum = even[i] / 2;
#pragma GCC unroll 16
        for (size_t k = 0; k < HALVER_PAIRS; k++)
            sum += taps[k] * (odd[i - 2 - 2 * k] + odd[i + 2 * k]);
        out[i - HALVER_REACH] = sum;
    }
}

void halver_read(const struct halver *halver, const struct history *history, int64_t first,
                 size_t count, float complex *out)
{
    float complex in[2 * (RUN + HALVER_REACH)];
    float complex run[RUN];
    for (size_t done = 0; done < count; done += RUN) {
        history_read(history, first + 2 * (int64_t)done - HALVER_REACH, sizeof in / sizeof *in, in);
        filter(halver->taps, (const float *)in, (float *)run);
        memcpy(out + done, run, (count - done < RUN ? count - done : RUN) * sizeof *out);
    }
}
