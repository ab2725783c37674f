/*
 * Ordered-statistics decoding. The least reliable bits that can stand for the parity are worked
 * out from the others, and among those others every likely pattern of up to three errors is tried.
 * A pattern's odds are its probability over that of no error at all.
 */
#include "decoder/soft.h"

#include <math.h>
#include <stdlib.h>

#define MOST_LLR   40.0f /* keeps a product of odds within a double */
#define NEGLIGIBLE 1e-6  /* against the best word so far */

enum {
    ORDER = 3,
    TABLES = BCH_MAX_PARITY_BITS / 8,
};

struct place {
    int index;
    double odds;     /* that this bit is wrong */
    uint64_t column; /* after elimination: the solved bits that an error here would flip */
};

struct search {
    struct place solved[BCH_MAX_PARITY_BITS]; /* by their row */
    struct place free[BCH_MAX_LENGTH];        /* least reliable first */
    int free_count;
    int table_count;
    double tables[TABLES][256]; /* the odds of errors in each eight solved bits */

    double tried_odds; /* summed over the patterns tried, in the free bits alone */
    double total_odds; /* summed over the code words found */
    double best_odds;
    uint64_t best_solved;
    int best_free[ORDER];
    int best_order;
    int path[ORDER];
};

static int by_reliability(const void *left, const void *right)
{
    const struct place *a = left;
    const struct place *b = right;
    return a->odds != b->odds ? (a->odds < b->odds) - (a->odds > b->odds) : a->index - b->index;
}

/* Sorts the places into solved and free ones. Returns the errors that the syndrome then implies. */
static uint64_t eliminate(struct search *search, struct place *places, int count, uint64_t syndrome)
{
    uint64_t used_rows = 0;
    for (int i = 0; i < count; i++) {
        uint64_t open = places[i].column & ~used_rows;
        if (open == 0) {
            search->free[search->free_count++] = places[i];
            continue;
        }
        int row = __builtin_ctzll(open);
        uint64_t pivot = UINT64_C(1) << row;
        uint64_t others = places[i].column ^ pivot;
        for (int j = i + 1; j < count; j++)
            if (places[j].column & pivot)
                places[j].column ^= others;
        if (syndrome & pivot)
            syndrome ^= others;
        used_rows |= pivot;
        search->solved[row] = places[i];
    }
    return syndrome;
}

static void fill_tables(struct search *search, int parity_bits)
{
    search->table_count = (parity_bits + 7) / 8;
    for (int t = 0; t < search->table_count; t++) {
        search->tables[t][0] = 1;
        for (unsigned errors = 1; errors < 256; errors++)
            search->tables[t][errors] = search->tables[t][errors & (errors - 1)] *
                                        search->solved[8 * t + __builtin_ctz(errors)].odds;
    }
}

/* Weighs the pattern in `path`, then each that adds a more reliable bit to it. */
// NOLINTNEXTLINE(misc-no-recursion): no deeper than ORDER
static void explore(struct search *search, int order, double odds, uint64_t solved)
{
    search->tried_odds += odds;
    double word_odds = odds;
    for (int t = 0; t < search->table_count; t++)
        word_odds *= search->tables[t][solved >> (8 * t) & 0xFF];
    search->total_odds += word_odds;
    if (word_odds > search->best_odds || order == 0) {
        search->best_odds = word_odds;
        search->best_solved = solved;
        search->best_order = order;
        for (int i = 0; i < order; i++)
            search->best_free[i] = search->path[i];
    }
    if (order == ORDER)
        return;
    for (int i = order > 0 ? search->path[order - 1] + 1 : 0; i < search->free_count; i++) {
        const struct place *place = &search->free[i];
        if (odds * place->odds < NEGLIGIBLE * search->best_odds)
            break;
        search->path[order] = i;
        explore(search, order + 1, odds * place->odds, solved ^ place->column);
    }
}

static double odds_of_any_pattern(const struct place *places, int count)
{
    double odds = 1;
    for (int i = 0; i < count; i++)
        odds *= 1 + places[i].odds;
    return odds;
}

double soft_decode(const struct bch_code *code, const float *llr, double garbage_prior,
                   uint8_t *word)
{
    int parity_bits = code->length - code->data_bits;
    uint64_t columns[BCH_MAX_LENGTH];
    struct place places[BCH_MAX_LENGTH];
    bch_columns(code, columns);
    for (int i = 0; i < code->length; i++) {
        word[i] = llr[i] > 0;
        places[i] = (struct place){i, expf(-fminf(fabsf(llr[i]), MOST_LLR)), columns[i]};
    }
    qsort(places, (size_t)code->length, sizeof *places, by_reliability);

    struct search search = {0};
    uint64_t solved = eliminate(&search, places, code->length, bch_syndrome(code, word));
    fill_tables(&search, parity_bits);
    explore(&search, 0, 1, solved);
    for (int i = 0; i < search.best_order; i++)
        word[search.free[search.best_free[i]].index] ^= 1;
    for (int row = 0; row < parity_bits; row++)
        word[search.solved[row].index] ^= search.best_solved >> row & 1;

    /* A pattern that was not tried, or a word of no code, has solved bits as good as random. */
    double any_free = odds_of_any_pattern(search.free, search.free_count);
    double random_solved = ldexp(odds_of_any_pattern(search.solved, parity_bits), -parity_bits);
    double unseen = fmax(0, any_free - search.tried_odds) + garbage_prior * any_free;
    return 1 - search.best_odds / (search.total_odds + unseen * random_solved);
}
