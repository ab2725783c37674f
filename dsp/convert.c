#include "dsp/convert.h"

#include <math.h>
#include <stdint.h>
#include <string.h>

#include "dsp/vector.h"

#define CU8_ZERO    127.5f
#define CS16_RAIL   32700  /* below 32767, for 12-bit converters whose values are shifted up */
#define FLOAT_LIMIT 1e10f  /* a larger value could overflow a spectrum */
#define FLOAT_RAIL  0.99f  /* programs scale a converter's limit to between this... */
#define FLOAT_OVER  1.005f /* ...and this */

VECTORISED static unsigned from_cu8(const uint8_t *restrict in, size_t count, float *restrict out)
{
    for (size_t i = 0; i < count; i++)
        out[i] = ((float)in[i] - CU8_ZERO) * (1 / CU8_ZERO);
    /* Clipping is rare, and a look for it in bytes is four times as quick as a count. */
    uint8_t farthest = 0;
    for (size_t i = 0; i < count; i++) {
        uint8_t place = (uint8_t)(in[i] - 1);
        farthest = place > farthest ? place : farthest;
    }
    unsigned clipped = 0;
    if (farthest >= UINT8_MAX - 1)
        for (size_t i = 0; i < count; i++)
            clipped += (uint8_t)(in[i] - 1) >= UINT8_MAX - 1;
    return clipped;
}

VECTORISED static unsigned from_cs8(const int8_t *restrict in, size_t count, float *restrict out)
{
    unsigned clipped = 0;
    for (size_t i = 0; i < count; i++) {
        out[i] = (float)in[i] * (1 / 128.0f);
        clipped += (in[i] >= INT8_MAX) | (in[i] <= -INT8_MAX);
    }
    return clipped;
}

VECTORISED static unsigned from_cs16(const char *restrict in, size_t count, float *restrict out)
{
    unsigned clipped = 0;
    for (size_t i = 0; i < count; i++) {
        int16_t value;
        memcpy(&value, in + i * sizeof value, sizeof value);
        out[i] = (float)value * (1 / 32768.0f);
        clipped += (value >= CS16_RAIL) | (value <= -CS16_RAIL);
    }
    return clipped;
}

VECTORISED static unsigned count_not_below(const float *values, size_t count, float limit)
{
    unsigned found = 0;
    for (size_t i = 0; i < count; i++)
        found += !(fabsf(values[i]) < limit);
    return found;
}

/*
 * Floats have no limit of their own. They were clipped if they stop at full scale in I and in Q
 * while their magnitude goes beyond it, which no clean signal does.
 */
static struct sample_faults check_floats(float complex *samples, size_t count)
{
    struct sample_faults faults = {0, 0};
    if (count_not_below((const float *)samples, 2 * count, FLOAT_RAIL) == 0)
        return faults;
    for (size_t n = 0; n < count; n++) {
        float i = fabsf(crealf(samples[n]));
        float q = fabsf(cimagf(samples[n]));
        if (!(i < FLOAT_LIMIT && q < FLOAT_LIMIT)) {
            samples[n] = 0;
            faults.invalid++;
        } else if (fmaxf(i, q) >= FLOAT_RAIL && i * i + q * q > 1.05f) {
            faults.clipped++;
        }
    }
    if (count_not_below((const float *)samples, 2 * count, FLOAT_OVER) > 0)
        faults.clipped = 0;
    return faults;
}

struct sample_faults convert_samples(enum sample_format format, const void *in, size_t count,
                                     float complex *out)
{
    switch (format) {
    case SAMPLES_CU8:
        return (struct sample_faults){.clipped = from_cu8(in, 2 * count, (float *)out)};
    case SAMPLES_CS8:
        return (struct sample_faults){.clipped = from_cs8(in, 2 * count, (float *)out)};
    case SAMPLES_CS16:
        return (struct sample_faults){.clipped = from_cs16(in, 2 * count, (float *)out)};
    case SAMPLES_CF32:
        memcpy(out, in, count * sizeof *out);
        break;
    case SAMPLES_AUDIO:
        for (size_t n = 0; n < count; n++) {
            float value;
            memcpy(&value, (const char *)in + n * sizeof value, sizeof value);
            out[n] = value;
        }
        break;
    }
    return check_floats(out, count);
}
