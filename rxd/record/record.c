#include "rxd/record/record.h"

#include <math.h>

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
