#include "rxd/pipeline/gen2_frame.h"

#include <string.h>

#include "decoder/soft.h"

bool gen2_frame_read(const struct gen2_soft *soft, struct record *record, uint8_t sent[GEN2_BITS])
{
    bool all_sure = true;
    record->waveform = WAVEFORM_GEN2;
    record->raw_bit_count = GEN2_BITS;
    for (int k = 0; k < GEN2_BITS; k++) {
        sent[k] = record->raw_bits[k] = soft->llr[k] > 0;
        record->raw_bit_is_sure[k] = soft->is_sure[k];
        all_sure &= soft->is_sure[k];
    }

    /* A strong burst's errors are the beacon's. Correct them as a satellite would, so they show. */
    uint8_t word[GEN2_BITS];
    memcpy(word, record->raw_bits, sizeof word);
    bool trusted =
        all_sure ? bch_correct(&bch_gen2, word) != BCH_UNCORRECTABLE
                 : soft_decode(&bch_gen2, soft->llr, SOFT_GARBAGE_PRIOR, word) < SOFT_MOST_DOUBT;
    if (!trusted)
        return all_sure;

    record->status = RECORD_DECODED;
    record->bit_count = GEN2_BITS;
    memcpy(record->bits, word, sizeof word);
    for (int k = 0; k < GEN2_BITS; k++) {
        record->corrected_bits += word[k] != record->raw_bits[k];
        if (!soft->is_sure[k])
            sent[k] = word[k];
    }
    return true;
}
