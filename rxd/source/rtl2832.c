/* The arithmetic of the RTL2832's resampler, and the tunings at which an R820T is true. */
#include "rxd/source/rtl2832.h"

#include <math.h>

#include "rxd/source/radio.h"

#define CRYSTAL_HZ 28.8e6

/* The worst miss of an R820T's synthesiser near 406 MHz, under librtlsdr 0.6.0 or 2.0.2. */
#define TUNING_ERROR_HZ 220.0

/* Where both of those versions come within 0.25 Hz. */
static const struct {
    double center_hz;
    double rate_hz;
} true_tunings[] = {{SOURCE_DEFAULT_CENTER_HZ, SOURCE_DEFAULT_RATE_HZ}, {405.856e6, 2.4e6}};

bool rtl2832_check(const struct source_config *config, struct error *error)
{
    double rate_hz = round(config->rate_hz);
    if (rate_hz <= 225000 || (rate_hz > 300000 && rate_hz <= 900000) || rate_hz > 3200000)
        return fail(error,
                    "an RTL-SDR cannot sample at %.10g S/s; give a --rate of 226k to 300k "
                    "or 901k to 3.2M, or leave it out",
                    config->rate_hz);
    if (config->center_hz < 22e6 || config->center_hz > 2200e6)
        return fail(error,
                    "an RTL-SDR cannot tune to %.10g MHz; give a --center such as 405.922M, "
                    "or leave it out",
                    config->center_hz / 1e6);
    return radio_check(config, error);
}

/* The divider has 28 bits, of which the lowest two are cleared and the highest counts double. */
static double real_rate_hz(double rate_hz)
{
    uint32_t divider = (uint32_t)(CRYSTAL_HZ * 0x1p22 / rate_hz) & 0x0FFFFFFC;
    return CRYSTAL_HZ * 0x1p22 / (divider | (divider & 0x08000000) << 1);
}

void rtl2832_correct(struct stream *stream, enum rtlsdr_tuner tuner, struct notes notes)
{
    stream->center_hz = round(stream->center_hz);
    stream->rate_hz = real_rate_hz(round(stream->rate_hz));
    for (size_t i = 0; i < sizeof true_tunings / sizeof *true_tunings; i++)
        if (tuner == RTLSDR_TUNER_R820T && stream->center_hz == true_tunings[i].center_hz &&
            stream->rate_hz == true_tunings[i].rate_hz)
            return;
    stream->center_uncertainty_hz = TUNING_ERROR_HZ;
    note(notes,
         "the tuner may miss this centre by %.0f Hz or so, even with a perfect crystal; "
         "calibrate at this centre and rate, or use an R820T without --center and --rate",
         TUNING_ERROR_HZ);
}

const char *rtl2832_tuner_name(enum rtlsdr_tuner tuner)
{
    static const char *const names[] = {
        [RTLSDR_TUNER_UNKNOWN] = "unknown", [RTLSDR_TUNER_E4000] = "E4000",
        [RTLSDR_TUNER_FC0012] = "FC0012",   [RTLSDR_TUNER_FC0013] = "FC0013",
        [RTLSDR_TUNER_FC2580] = "FC2580",   [RTLSDR_TUNER_R820T] = "R820T",
        [RTLSDR_TUNER_R828D] = "R828D",
    };
    return names[(size_t)tuner < sizeof names / sizeof *names ? tuner : RTLSDR_TUNER_UNKNOWN];
}
