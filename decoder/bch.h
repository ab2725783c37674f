/* The BCH codes of both generations: parity, syndrome and hard-decision correction.
 *
 * A word is `length` bits, one a byte, in the order sent: the data, then the parity. Its first bit
 * is the coefficient of the highest power. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

enum {
    BCH_MAX_LENGTH = 250,
    BCH_MAX_PARITY_BITS = 48,
    BCH_MAX_CORRECTED = 6,
    BCH_UNCORRECTABLE = -1,
};

struct bch_code {
    const char *name;
    int first_bit; /* where the word starts in a message, counted from 1 */
    int length;
    int data_bits;
    int corrects;       /* errors */
    uint64_t generator; /* bit n is the coefficient of x^n */
    /* Defines the field in which the generator has the roots a^1 to a^(2 * corrects). */
    unsigned field_polynomial;
};

extern const struct bch_code bch_gen1_first;  /* BCH-1 (82,61), bits 25-106 */
extern const struct bch_code bch_gen1_second; /* BCH-2 (38,26), bits 107-144 */
extern const struct bch_code bch_gen2;        /* BCH(250,202), bits 1-250 */

/* The parity of the word's data bits, its last bit in bit 0. Reads only the data. */
uint64_t bch_parity(const struct bch_code *code, const uint8_t *word);

/* Writes that parity behind the data. */
void bch_encode(const struct bch_code *code, uint8_t *word);

/* The word's remainder by the generator: 0 for a code word, and linear in the word. */
uint64_t bch_syndrome(const struct bch_code *code, const uint8_t *word);

/* Fills `columns[0..length)` with the syndrome of a lone error at each place. */
void bch_columns(const struct bch_code *code, uint64_t *columns);

/* Turns `word` into the code word within `corrects` errors of it, and returns how many bits that
 * changed. Where there is none, leaves it alone and returns BCH_UNCORRECTABLE. */
int bch_correct(const struct bch_code *code, uint8_t *word);

/* Whether any code word agrees with `word` in all the places where `is_sure` is set. */
bool bch_could_match(const struct bch_code *code, const uint8_t *word, const uint8_t *is_sure);
