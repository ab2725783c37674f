#include "decoder/soft_combiner.h"

#include <math.h>
#include <string.h>

#include "decoder/soft.h"

/* Stricter than for one burst, since every partner is another try. */
#define MOST_DOUBT (SOFT_MOST_DOUBT / 10)

#define MEMORY_S       900.0
#define DRIFT_HZ_PER_S 0.5  /* of a cheap receiver that is warming up */
#define MOST_LLR       8.0f /* no earlier burst may overrule this one by itself */
#define UNCHANGED_LLR  2.0f /* what a data bit is given for having kept its value */

enum {
    MOST_PARTNERS = 7
};

/* Who may be the same beacon. Beacons of one batch differ in few bits, but seldom share a hertz. */
static const struct kinship {
    double within_hz;
    double least_likeness;
    double most_change_doubt;
} kinships[] = {
    {15, 6, 0.1},
    {2500, 12, 0.005},
};

void combiner_remember(struct combiner *combiner, const struct hearing *hearing)
{
    combiner->hearings[combiner->count++ % COMBINER_MEMORY] = *hearing;
}

static float limited(float llr)
{
    return fmaxf(-MOST_LLR, fminf(MOST_LLR, llr));
}

/* The logarithm of the odds that two hearings have the same word, rather than unrelated ones. */
static double likeness(const struct hearing *a, const struct hearing *b)
{
    double sum = 0;
    for (int k = MESSAGE_SYNC_BITS; k < MESSAGE_LONG_BITS; k++)
        sum += log1pf(tanhf(limited(a->llr[k]) / 2) * tanhf(limited(b->llr[k]) / 2));
    return sum;
}

static bool is_unchanged(const struct bch_code *code, const float *llr, const uint8_t *word,
                         double most_doubt)
{
    float leaning[BCH_MAX_LENGTH];
    for (int i = 0; i < code->length; i++)
        leaning[i] = llr[i] + (i >= code->data_bits ? 0 : word[i] ? UNCHANGED_LLR : -UNCHANGED_LLR);
    uint8_t own[BCH_MAX_LENGTH];
    return soft_decode(code, leaning, SOFT_GARBAGE_PRIOR, own) < most_doubt &&
           memcmp(own, word, (size_t)code->length) == 0;
}

struct partners {
    int count;
    struct partner {
        const struct hearing *hearing;
        double likeness;
    } items[MOST_PARTNERS + 1]; /* the most alike first, and a spare place */
};

static struct partners find_partners(const struct combiner *combiner, const struct hearing *hearing,
                                     const struct kinship *kinship)
{
    struct partners partners = {0};
    for (uint64_t i = 0; i < combiner->count && i < COMBINER_MEMORY; i++) {
        const struct hearing *earlier = &combiner->hearings[i];
        double age_s = hearing->time_s - earlier->time_s;
        if (age_s > MEMORY_S || fabs(hearing->frequency_hz - earlier->frequency_hz) >
                                    kinship->within_hz + DRIFT_HZ_PER_S * age_s)
            continue;
        struct partner partner = {earlier, likeness(hearing, earlier)};
        if (partner.likeness < kinship->least_likeness)
            continue;
        int place = partners.count;
        for (; place > 0 && partners.items[place - 1].likeness < partner.likeness; place--)
            partners.items[place] = partners.items[place - 1];
        partners.items[place] = partner;
        partners.count += partners.count < MOST_PARTNERS;
    }
    return partners;
}

static int decode_with(const struct combiner *combiner, const struct hearing *hearing,
                       const struct bch_code *code, const struct kinship *kinship, uint8_t *word)
{
    struct partners partners = find_partners(combiner, hearing, kinship);
    const float *own = hearing->llr + code->first_bit - 1;
    float sums[BCH_MAX_LENGTH];
    memcpy(sums, own, (size_t)code->length * sizeof *sums);
    for (int p = 0; p < partners.count; p++) {
        for (int i = 0; i < code->length; i++)
            sums[i] += limited(partners.items[p].hearing->llr[code->first_bit - 1 + i]);
        if (soft_decode(code, sums, SOFT_GARBAGE_PRIOR, word) < MOST_DOUBT &&
            is_unchanged(code, own, word, kinship->most_change_doubt))
            return p + 2;
    }
    return 0;
}

int combiner_decode(const struct combiner *combiner, const struct hearing *hearing,
                    const struct bch_code *code, uint8_t *word)
{
    int bursts = 0;
    for (size_t i = 0; bursts == 0 && i < sizeof kinships / sizeof *kinships; i++)
        bursts = decode_with(combiner, hearing, code, &kinships[i], word);
    return bursts;
}
