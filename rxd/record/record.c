/* Makes a record, and reads its message. */
#include "rxd/record/record.h"

#include <math.h>

#include "decoder/message.h"

void record_init(struct record *record)
{
    *record = (struct record){
        .time_us = TIME_UNKNOWN,
        .offset_s = NAN,
        .offset_uncertainty_s = NAN,
        .status = RECORD_UNDECODED,
        .cn0_dbhz = NAN,
        .offset_hz = NAN,
        .reference = {REFERENCE_NONE, NAN, NAN, NAN, NAN, NAN, NAN},
    };
    for (int i = 0; i < QUANTITY_COUNT; i++)
        record->measurements[i] = (struct measurement){NAN, NAN, NAN, NAN, VERDICT_NOT_JUDGED};
}

bool record_message(const struct record *record, struct message *message)
{
    struct reception reception = {
        .generation = record->waveform == WAVEFORM_GEN2 ? 2 : 1,
        .bits = record->bits,
        .bit_count = record->bit_count,
        .partial = record->status == RECORD_PARTIAL,
        .raw_bits = record->raw_bits,
        .raw_bit_is_sure = record->raw_bit_is_sure,
        .raw_bit_count = record->raw_bit_count,
        .self_test_codes = record->self_test_codes,
    };
    return message_from_reception(message, &reception);
}

bool record_has_sense(const struct record *record)
{
    return record->waveform == WAVEFORM_GEN1 && record->raw_bit_count > 0 &&
           !(record->caveats & CAVEAT_AUDIO);
}
