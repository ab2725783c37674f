/*
 * Bits with the same neighbours have the same shape. Each is timed against the mean of its kind,
 * and a line through those times gives the rate.
 */
#include "dsp/audio/bit_length.h"

#include "dsp/gen1/burst.h"

enum {
    POINTS = 12, /* in a bit */
    KINDS = 16,  /* by the two bits before, the bit itself and the one after */
    FIRST = 3,   /* the bits before this one still ring with the start of modulation */
};

struct kind {
    int count;
    double number; /* the sums, over its bits, of their numbers... */
    double shape[POINTS];
    double slope[POINTS]; /* ...and of their shapes' slopes */
};

static int kind_of(const double *signs, int k)
{
    int kind = 0;
    for (int i = k - 2; i <= k + 1; i++)
        kind = 2 * kind + (signs[i] > 0);
    return kind;
}

struct estimate audio_bit_length(struct sound sound, double first_bit, double bit_length,
                                 const double *signs, int count)
{
    struct kind kinds[KINDS] = {{0}};
    double shapes[GEN1_LONG_BITS][POINTS];
    for (int k = FIRST; k < count - 1; k++) {
        struct kind *kind = &kinds[kind_of(signs, k)];
        kind->count++;
        kind->number += k;
        for (int i = 0; i < POINTS; i++) {
            double place = first_bit + (k + (double)i / POINTS) * bit_length;
            shapes[k][i] = sound_at(sound, place);
            kind->shape[i] += shapes[k][i];
            kind->slope[i] += sound_at(sound, place + 0.5) - sound_at(sound, place - 0.5);
        }
    }
    double lateness[GEN1_LONG_BITS]; /* of each bit, times its weight */
    double leverage[GEN1_LONG_BITS];
    double sum = 0;
    double total = 0;
    for (int k = FIRST; k < count - 1; k++) {
        const struct kind *kind = &kinds[kind_of(signs, k)];
        double distance = k - kind->number / kind->count;
        lateness[k] = leverage[k] = 0;
        for (int i = 0; i < POINTS; i++) {
            double slope = distance * kind->slope[i] / kind->count;
            lateness[k] -= slope * (shapes[k][i] - kind->shape[i] / kind->count);
            leverage[k] += slope * slope;
        }
        sum += lateness[k];
        total += leverage[k];
    }
    if (!(total > 0))
        return NO_ESTIMATE;
    double scatter = 0;
    for (int k = FIRST; k < count - 1; k++)
        scatter += square(lateness[k] - leverage[k] * sum / total);
    return (struct estimate){bit_length + sum / total,
                             sqrt(scatter * count / (count - KINDS)) / total};
}
