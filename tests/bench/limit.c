/* Prints the share of long messages whose likeliest words are right, at each Eb/N0 given. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "decoder/soft.h"
#include "tests/unit/support/ideal_channel.h"

enum {
    TRIALS = 4000
};

static bool comes_through(const struct bch_code *code, double ebn0, unsigned short seed[3])
{
    uint8_t sent[BCH_MAX_LENGTH];
    uint8_t word[BCH_MAX_LENGTH];
    float llr[BCH_MAX_LENGTH];
    ideal_channel(code, ebn0, seed, sent, llr);
    soft_decode(code, llr, 0, word);
    return memcmp(word, sent, (size_t)code->length) == 0;
}

int main(int argc, char **argv)
{
    unsigned short seed[3] = {4, 0, 6};
    for (int i = 1; i < argc; i++) {
        double ebn0 = strtod(argv[i], NULL);
        int right = 0;
        for (int trial = 0; trial < TRIALS; trial++)
            right += comes_through(&bch_gen1_first, ebn0, seed) &&
                     comes_through(&bch_gen1_second, ebn0, seed);
        printf("%f\n", (double)right / TRIALS);
    }
    return 0;
}
