/* The Box-Muller method, with its radius and its angle each drawn from a table. */
#include "dsp/modulate/noise.h"

#include <stdlib.h>

#include "dsp/phasor.h"

enum {
    RADII = 1 << 14,
    ANGLES = 1 << 10,
};

struct noise {
    uint64_t key;
    float radius[RADII]; /* equally likely values of the Rayleigh distribution */
    float complex turn[ANGLES];
};

/* The output of the SplitMix64 generator at step `counter`. */
static uint64_t scramble(uint64_t counter)
{
    uint64_t z = counter * 0x9E3779B97F4A7C15U;
    z = (z ^ (z >> 30)) * 0xBF58476D1CE4E5B9U;
    z = (z ^ (z >> 27)) * 0x94D049BB133111EBU;
    return z ^ (z >> 31);
}

struct noise *noise_create(double power, uint64_t seed)
{
    struct noise *noise = malloc(sizeof *noise);
    if (!noise)
        return NULL;
    noise->key = scramble(seed);
    for (int i = 0; i < RADII; i++)
        noise->radius[i] = (float)sqrt(-power * log((i + 0.5) / RADII));
    for (int i = 0; i < ANGLES; i++)
        noise->turn[i] = (float complex)phasor(TWO_PI * i / ANGLES);
    return noise;
}

void noise_destroy(struct noise *noise)
{
    free(noise);
}

double noise_power(double power_dbfs, double cn0_dbhz, double rate_hz)
{
    return from_db(power_dbfs - cn0_dbhz) * rate_hz;
}

void noise_fill(const struct noise *noise, const struct canvas *canvas)
{
    uint64_t counter = noise->key + (uint64_t)canvas->first;
    for (size_t i = 0; i < canvas->count; i++) {
        uint64_t random = scramble(counter + i);
        canvas->samples[i] = noise->radius[random % RADII] * noise->turn[random / RADII % ANGLES];
    }
}
