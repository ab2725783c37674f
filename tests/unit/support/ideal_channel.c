#include "tests/unit/support/ideal_channel.h"

#include <math.h>
#include <stdlib.h>

void ideal_channel(const struct bch_code *code, double ebn0, unsigned short seed[3], uint8_t *word,
                   float *llr)
{
    for (int i = 0; i < code->data_bits; i++)
        word[i] = erand48(seed) < 0.5;
    bch_encode(code, word);
    for (int i = 0; i < code->length; i++) {
        double radius = sqrt(-2 * log(1 - erand48(seed)));
        double noise = radius * cos(2 * M_PI * erand48(seed));
        llr[i] = (float)((word[i] ? 4 : -4) * ebn0 + sqrt(8 * ebn0) * noise);
    }
}
