/* What an RTL-SDR really does with a rate and a centre, over USB or behind rtl_tcp. */
#pragma once

#include <rtl-sdr.h>

#include "rxd/source/source.h"

/* Mid-range, so that a beacon on the bench neither clips nor drowns. */
#define RTL2832_DEFAULT_GAIN_DB 20.0

/* Refuses what the chip cannot do, as well as what no radio can. */
bool rtl2832_check(const struct source_config *config, struct error *error);

/* Turns the rate and centre asked for, in whole Hz, into what the dongle gives. */
void rtl2832_correct(struct stream *stream, enum rtlsdr_tuner tuner, struct notes notes);

const char *rtl2832_tuner_name(enum rtlsdr_tuner tuner);
