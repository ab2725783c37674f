#include "rxd/pipeline/gen1_frame.h"

#include <string.h>

#include "decoder/soft.h"

/* A bit is sure in a burst of about 38 dB-Hz or more, unless something hit it. */
#define SURE_STRENGTH 50.0
#define SURE_LLR      20.0f
#define GOOD_LLR      7.0f /* wrong once in a thousand */

/* Of 16.6 at most. A burst of 26 dB-Hz has 10, and one of 30 dB-Hz 14. */
#define SYNC_EVIDENCE_TO_REPORT 7.0
#define SYNC_EVIDENCE_TO_DECODE 2.0

#define STRENGTH_AT_99_PERCENT 6.7 /* 29.5 dB-Hz */
#define LEAST_STRENGTH         2.0 /* 24 dB-Hz; nothing weaker could have raised a candidate honestly */
#define LEAST_CHANGES          8 /* from one bit to the next; a tone has none, and the sync alone four */

static double sync_evidence(const struct gen1_soft *soft)
{
    double sum = 0;
    for (int k = 0; k < GEN1_SYNC_BITS; k++) {
        double half = soft->llr[k] / 2.0;
        sum += gen1_sync_sign(soft->self_test, k) * half - log_cosh(half);
    }
    return sum;
}

static bool is_sure(const struct gen1_soft *soft, int k)
{
    return soft->strength >= SURE_STRENGTH && fabsf(soft->llr[k]) >= SURE_LLR;
}

static bool has_wrong_sync(const struct gen1_soft *soft)
{
    for (int k = 0; k < GEN1_SYNC_BITS; k++)
        if (is_sure(soft, k) && gen1_sync_sign(soft->self_test, k) * soft->llr[k] < 0)
            return true;
    return false;
}

static bool has_changes(const struct gen1_soft *soft)
{
    int changes = 0;
    for (int k = 1; k < soft->bit_count; k++)
        changes += (soft->llr[k] > 0) != (soft->llr[k - 1] > 0);
    return changes >= LEAST_CHANGES;
}

bool gen1_frame_is_plausible(const struct gen1_soft *soft)
{
    int sure = 0;
    for (int k = 0; k < soft->bit_count; k++)
        sure += is_sure(soft, k);
    if (!soft->start_missed && sure >= 0.9 * soft->bit_count)
        return true;
    return soft->strength >= LEAST_STRENGTH && has_changes(soft) &&
           sync_evidence(soft) >= SYNC_EVIDENCE_TO_REPORT;
}

struct reader {
    const struct gen1_soft *soft;
    const struct combiner *combiner;
    struct hearing hearing;
    struct record *record;
};

/* A strong burst's errors are the beacon's. Correct them as a satellite would, so that they show.
 */
static bool correct_strong_word(const struct reader *reader, const struct bch_code *code,
                                uint8_t *word)
{
    const uint8_t *raw = reader->record->raw_bits + code->first_bit - 1;
    memcpy(word, raw, (size_t)code->length);
    for (int i = 0; i < code->length; i++)
        if (!is_sure(reader->soft, code->first_bit - 1 + i))
            return false;
    return bch_correct(code, word) != BCH_UNCORRECTABLE;
}

/* A tone near the bit rate reads as zeros, and zeros are a word of every code. */
static bool may_be_a_tone(const struct gen1_soft *soft, const uint8_t *bits)
{
    const uint8_t *word = bits + bch_gen1_first.first_bit - 1;
    return soft->strength < SURE_STRENGTH && !memchr(word, 1, (size_t)bch_gen1_first.length);
}

/*
 * The weaker a burst, the more of its words are doubtful and the less its own level is known, so
 * the lower the limit that keeps wrong messages under 1 in 1,000. By 30 dB-Hz, 99 % sure does that.
 */
static double most_doubt(const struct gen1_soft *soft)
{
    return fmin(0.01, 0.01 * exp(1.3 * (soft->strength - STRENGTH_AT_99_PERCENT)));
}

/* Puts a protected field into the record's bits, if it can be trusted. */
static bool read_word(struct reader *reader, const struct bch_code *code)
{
    struct record *record = reader->record;
    int origin = code->first_bit - 1;
    uint8_t word[BCH_MAX_LENGTH];
    /* A cyclic code's word is often still one when shifted, so the code cannot vouch for timing. */
    double doubt = reader->soft->doubt +
                   soft_decode(code, reader->soft->llr + origin, SOFT_GARBAGE_PRIOR, word);
    if (doubt >= most_doubt(reader->soft) && !correct_strong_word(reader, code, word)) {
        bool may_combine = reader->combiner && reader->soft->strength < SURE_STRENGTH;
        int bursts =
            may_combine ? combiner_decode(reader->combiner, &reader->hearing, code, word) : 0;
        if (bursts == 0)
            return false;
        if (bursts > record->combined_bursts)
            record->combined_bursts = bursts;
    }
    memcpy(record->bits + origin, word, (size_t)code->length);
    /* With the identity known, no other beacon's burst will be asked about the position. */
    for (int i = 0; i < code->length; i++)
        reader->hearing.llr[origin + i] = word[i] ? SURE_LLR : -SURE_LLR;
    return true;
}

static bool are_good(const struct gen1_soft *soft, int first_bit, int last_bit)
{
    for (int k = first_bit - 1; k < last_bit; k++)
        if (fabsf(soft->llr[k]) < GOOD_LLR)
            return false;
    return true;
}

/* Reads what follows the first protected field, and returns the record's status. */
static enum record_status read_tail(struct reader *reader)
{
    const struct gen1_soft *soft = reader->soft;
    struct record *record = reader->record;
    int first_bit = bch_gen1_second.first_bit;
    record->bit_count = GEN1_SHORT_BITS;
    bool is_long = record->bits[MESSAGE_FORMAT_BIT - 1];
    bool is_cut_off = soft->self_test && soft->bit_count == GEN1_SHORT_BITS; /* T.001 4.5.4 */
    if (!is_long || is_cut_off) {
        if (soft->llr[GEN1_SHORT_BITS - 1] == 0)
            return RECORD_PARTIAL;
        if (!are_good(soft, first_bit, GEN1_SHORT_BITS))
            record->caveats |= CAVEAT_UNSURE_BITS;
        return RECORD_DECODED;
    }
    if (soft->bit_count <= GEN1_SHORT_BITS)
        return RECORD_PARTIAL;
    bool is_free = !message_defines_second_bch(record->bits);
    if (is_free && are_good(soft, first_bit, GEN1_LONG_BITS)) {
        record->bit_count = GEN1_LONG_BITS;
        return RECORD_DECODED;
    }
    if (!read_word(reader, &bch_gen1_second))
        return RECORD_PARTIAL;
    record->bit_count = GEN1_LONG_BITS;
    return RECORD_DECODED;
}

void gen1_frame_read(const struct gen1_soft *soft, const struct combiner *combiner,
                     const struct hearing *hearing, struct record *record)
{
    record->waveform = WAVEFORM_GEN1;
    record->status = RECORD_UNDECODED;
    if (soft->bit_count == 0)
        return;
    record->raw_bit_count = soft->bit_count > GEN1_SHORT_BITS ? GEN1_LONG_BITS : GEN1_SHORT_BITS;
    for (int k = 0; k < record->raw_bit_count; k++) {
        record->raw_bits[k] = soft->llr[k] > 0;
        record->raw_bit_is_sure[k] = is_sure(soft, k);
        record->bits[k] =
            k < GEN1_SYNC_BITS ? gen1_sync_sign(soft->self_test, k) > 0 : record->raw_bits[k];
    }
    struct reader reader = {.soft = soft, .combiner = combiner, .record = record};
    if (combiner)
        reader.hearing = *hearing;
    if (has_wrong_sync(soft) || sync_evidence(soft) < SYNC_EVIDENCE_TO_DECODE ||
        !read_word(&reader, &bch_gen1_first) || may_be_a_tone(soft, record->bits))
        return;
    record->status = read_tail(&reader);
    if (record->status == RECORD_DECODED)
        record->raw_bit_count = record->bit_count;
    for (int k = 0; k < record->bit_count; k++)
        record->corrected_bits += k >= GEN1_SYNC_BITS && record->bits[k] != record->raw_bits[k];
}
