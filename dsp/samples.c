#include "dsp/samples.h"

size_t sample_size(enum sample_format format)
{
    static const size_t sizes[] = {[SAMPLES_CU8] = 2,
                                   [SAMPLES_CS8] = 2,
                                   [SAMPLES_CS16] = 4,
                                   [SAMPLES_CF32] = 8,
                                   [SAMPLES_AUDIO] = 4};
    return sizes[format];
}

double sample_rounding_power(enum sample_format format)
{
    if (format == SAMPLES_CF32 || format == SAMPLES_AUDIO)
        return 0;
    double step = format == SAMPLES_CS16 ? 1 / 32768.0 : 1 / 128.0;
    return step * step / 6;
}
