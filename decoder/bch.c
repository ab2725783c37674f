/* The BCH codes of both generations: parity, syndrome and hard-decision correction. */
#include "decoder/bch.h"

#include <string.h>

/* C/S T.001, Annex B */
const struct bch_code bch_gen1_first = {
    .name = "BCH-1",
    .first_bit = 25,
    .length = 82,
    .data_bits = 61,
    .corrects = 3,
    .generator = 0x26D9E3,
    .field_polynomial = 0x89,
};

const struct bch_code bch_gen1_second = {
    .name = "BCH-2",
    .first_bit = 107,
    .length = 38,
    .data_bits = 26,
    .corrects = 2,
    .generator = 0x1539,
    .field_polynomial = 0x43,
};

/* C/S T.018, Appendix B */
const struct bch_code bch_gen2 = {
    .name = "BCH",
    .first_bit = 1,
    .length = 250,
    .data_bits = 202,
    .corrects = 6,
    .generator = 0x1C7EB85DF3C97,
    .field_polynomial = 0x11D,
};

enum {
    MAX_ROOTS = 2 * BCH_MAX_CORRECTED,
    ALPHA = 2, /* the field's primitive element */
};

static int parity_bits(const struct bch_code *code)
{
    return code->length - code->data_bits;
}

/* One step of long division by the generator. */
static uint64_t shift_in(const struct bch_code *code, uint64_t remainder, unsigned bit)
{
    remainder = remainder << 1 | bit;
    return remainder >> parity_bits(code) ? remainder ^ code->generator : remainder;
}

uint64_t bch_parity(const struct bch_code *code, const uint8_t *word)
{
    uint64_t remainder = 0;
    for (int i = 0; i < code->length; i++)
        remainder = shift_in(code, remainder, i < code->data_bits ? word[i] : 0);
    return remainder;
}

void bch_encode(const struct bch_code *code, uint8_t *word)
{
    uint64_t parity = bch_parity(code, word);
    for (int i = code->length - 1; i >= code->data_bits; i--, parity >>= 1)
        word[i] = parity & 1;
}

uint64_t bch_syndrome(const struct bch_code *code, const uint8_t *word)
{
    uint64_t remainder = 0;
    for (int i = 0; i < code->length; i++)
        remainder = shift_in(code, remainder, word[i]);
    return remainder;
}

void bch_columns(const struct bch_code *code, uint64_t *columns)
{
    uint64_t column = 1;
    for (int i = code->length - 1; i >= 0; i--, column = shift_in(code, column, 0))
        columns[i] = column;
}

/* The product of two elements of the code's field. */
static unsigned multiply(const struct bch_code *code, unsigned a, unsigned b)
{
    unsigned product = 0;
    for (; b; b >>= 1) {
        if (b & 1)
            product ^= a;
        a <<= 1;
        if ((a ^ code->field_polynomial) < a)
            a ^= code->field_polynomial;
    }
    return product;
}

/* The syndrome's value at each of the generator's roots. */
static void evaluate_at_roots(const struct bch_code *code, uint64_t syndrome, unsigned *values)
{
    unsigned root = 1;
    for (int i = 0; i < 2 * code->corrects; i++) {
        root = multiply(code, root, ALPHA);
        values[i] = 0;
        for (int power = parity_bits(code) - 1; power >= 0; power--)
            values[i] = multiply(code, values[i], root) ^ (unsigned)(syndrome >> power & 1);
    }
}

/* Berlekamp-Massey, in the form that needs no division. Returns the locator's degree. */
static int find_locator(const struct bch_code *code, const unsigned *values, unsigned *locator)
{
    unsigned earlier[MAX_ROOTS + 1] = {1};
    unsigned earlier_discrepancy = 1;
    int degree = 0;
    int lag = 1;

    locator[0] = 1;
    for (int n = 0; n < 2 * code->corrects; n++, lag++) {
        unsigned discrepancy = 0;
        for (int i = 0; i <= degree; i++)
            discrepancy ^= multiply(code, locator[i], values[n - i]);
        if (!discrepancy)
            continue;

        unsigned before[MAX_ROOTS + 1];
        memcpy(before, locator, sizeof before);
        for (int i = 0; i <= MAX_ROOTS; i++)
            locator[i] = multiply(code, before[i], earlier_discrepancy) ^
                         (i < lag ? 0 : multiply(code, earlier[i - lag], discrepancy));
        if (2 * degree <= n) {
            memcpy(earlier, before, sizeof earlier);
            earlier_discrepancy = discrepancy;
            degree = n + 1 - degree;
            lag = 0;
        }
    }
    return degree;
}

int bch_correct(const struct bch_code *code, uint8_t *word)
{
    uint64_t syndrome = bch_syndrome(code, word);
    if (!syndrome)
        return 0;

    unsigned values[MAX_ROOTS] = {0};
    unsigned locator[MAX_ROOTS + 1] = {0};
    evaluate_at_roots(code, syndrome, values);
    int degree = find_locator(code, values, locator);
    if (degree > code->corrects)
        return BCH_UNCORRECTABLE;

    /* Chien's search. A root that it misses lies in the zeros by which the code was shortened. */
    int places[BCH_MAX_CORRECTED];
    int found = 0;
    unsigned x = 1;
    for (int place = code->length - 1; place >= 0 && found < degree; place--) {
        unsigned sum = 0;
        for (int i = 0; i <= degree; i++)
            sum = multiply(code, sum, x) ^ locator[i];
        if (!sum)
            places[found++] = place;
        x = multiply(code, x, ALPHA);
    }
    if (found < degree)
        return BCH_UNCORRECTABLE;

    for (int i = 0; i < found; i++)
        word[places[i]] ^= 1;
    return found;
}

/* What is left of `vector` outside the span of a basis that was built by this same function. */
static uint64_t reduce(uint64_t vector, const uint64_t *basis, int rank)
{
    for (int i = 0; i < rank; i++)
        if ((vector ^ basis[i]) < vector)
            vector ^= basis[i];
    return vector;
}

bool bch_could_match(const struct bch_code *code, const uint8_t *word, const uint8_t *is_sure)
{
    uint64_t columns[BCH_MAX_LENGTH];
    uint64_t basis[BCH_MAX_PARITY_BITS];
    int rank = 0;

    bch_columns(code, columns);
    for (int i = 0; i < code->length; i++) {
        uint64_t rest = is_sure[i] ? 0 : reduce(columns[i], basis, rank);
        if (rest)
            basis[rank++] = rest;
    }
    return !reduce(bch_syndrome(code, word), basis, rank);
}
