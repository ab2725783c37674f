/* Overlap-save: a long forward transform, a filter on the wanted bins, and a short inverse. */
#include "dsp/tuner.h"

#include <stdlib.h>
#include <string.h>

#include <liquid/liquid.h>

#include "dsp/fft.h"
#include "dsp/phasor.h"
#include "dsp/vector.h"

/* In output samples. */
enum {
    BLOCK = 512, /* at a dongle's rate, the forward transform then fits in the fastest cache */
    MARGIN = 32, /* half the filter's length, lost at each end of a block */
    HOP = BLOCK - 2 * MARGIN,
};

#define CUTOFF_SHARE 0.458f /* of the output rate: midway from the flat part to its limit */
#define STOPBAND_DB  86.0f

struct tuner {
    enum sample_format format;
    double rate_hz; /* of the input */
    size_t decimation;
    long shift_bins;
    long turn_bins; /* the shift's phase at this block's start, in 1 / size of a turn */
    tuner_output *output;
    void *context;

    char *staged; /* input that does not yet fill a hop */
    size_t staged_count;
    size_t skip; /* outputs still to drop, which stand before the first input */
    struct fft forward;
    struct fft inverse;
    float response[BLOCK]; /* of the filter, in the inverse transform's order */
};

static bool design_filter(struct tuner *tuner)
{
    long half = (long)(MARGIN * tuner->decimation);
    float *taps = malloc((size_t)(2 * half + 1) * sizeof *taps);
    if (!taps)
        return false;
    liquid_firdes_kaiser((unsigned)(2 * half + 1), CUTOFF_SHARE / (float)tuner->decimation,
                         STOPBAND_DB, 0, taps);
    /* Centred on sample 0, the filter has a real response and no delay. */
    struct fft *fft = &tuner->forward;
    for (long i = -half; i <= half; i++)
        fft->in[fft_index(fft, i)] = taps[i + half];
    free(taps);
    fft_transform(fft);
    float scale = 1 / (crealf(fft->out[0]) * (float)fft->size);
    for (long bin = -BLOCK / 2; bin < BLOCK / 2; bin++)
        tuner->response[fft_index(&tuner->inverse, bin)] =
            scale * crealf(fft->out[fft_index(fft, bin)]);
    return true;
}

static void restart(struct tuner *tuner)
{
    memset(tuner->forward.in, 0, tuner->forward.size * sizeof *tuner->forward.in);
    tuner->staged_count = 0;
    tuner->turn_bins = 0;
    tuner->skip = tuner->decimation > 1 ? MARGIN : 0;
}

struct tuner *tuner_create(enum sample_format format, double rate_hz, double offset_hz,
                           double min_rate_hz, tuner_output *output, void *context)
{
    struct tuner *tuner = malloc(sizeof *tuner);
    if (!tuner)
        return NULL;
    size_t decimation = fft_fast_size((size_t)(rate_hz / min_rate_hz));
    size_t size = BLOCK * decimation;
    *tuner = (struct tuner){
        .format = format,
        .rate_hz = rate_hz,
        .decimation = decimation,
        .shift_bins = decimation > 1 ? lround(offset_hz / rate_hz * (double)size) : 0,
        .output = output,
        .context = context,
        .staged = malloc(HOP * decimation * sample_size(format)),
    };
    if (!tuner->staged || !fft_init(&tuner->forward, size, FFT_FORWARD) ||
        !fft_init(&tuner->inverse, BLOCK, FFT_INVERSE) ||
        (decimation > 1 && !design_filter(tuner))) {
        tuner_destroy(tuner);
        return NULL;
    }
    restart(tuner);
    return tuner;
}

void tuner_destroy(struct tuner *tuner)
{
    if (!tuner)
        return;
    fft_release(&tuner->forward);
    fft_release(&tuner->inverse);
    free(tuner->staged);
    free(tuner);
}

double tuner_rate_hz(const struct tuner *tuner)
{
    return tuner->rate_hz / (double)tuner->decimation;
}

double tuner_offset_hz(const struct tuner *tuner)
{
    return (double)tuner->shift_bins * tuner->rate_hz / (double)tuner->forward.size;
}

VECTORISED static void weigh(float *restrict values, const float *restrict gain, float complex turn)
{
    for (size_t k = 0; k < BLOCK; k++) {
        float re = gain[k] * values[2 * k];
        float im = gain[k] * values[2 * k + 1];
        values[2 * k] = re * crealf(turn) - im * cimagf(turn);
        values[2 * k + 1] = re * cimagf(turn) + im * crealf(turn);
    }
}

/* Filters the block in `forward.in`, and returns its HOP outputs. */
static const float complex *convolve(struct tuner *tuner)
{
    const struct fft *forward = &tuner->forward;
    fft_transform(forward);
    float complex turn =
        (float complex)phasor(-TWO_PI * (double)tuner->turn_bins / (double)forward->size);
    float complex *bins = tuner->inverse.in;
    fft_copy_bins(forward, tuner->shift_bins, BLOCK / 2, bins);
    fft_copy_bins(forward, tuner->shift_bins - BLOCK / 2, BLOCK / 2, bins + BLOCK / 2);
    weigh((float *)bins, tuner->response, turn);
    fft_transform(&tuner->inverse);
    size_t hop = HOP * tuner->decimation;
    tuner->turn_bins = (long)fft_index(forward, tuner->turn_bins + tuner->shift_bins * (long)hop);
    memcpy(forward->in, forward->in + hop, (forward->size - hop) * sizeof *forward->in);
    return tuner->inverse.out + MARGIN;
}

/* Takes up to a hop of input, padded with zeros, and puts out at most `wanted` samples. */
static size_t run_hop(struct tuner *tuner, const void *samples, size_t count, size_t wanted)
{
    size_t hop = HOP * tuner->decimation;
    float complex *fresh = tuner->forward.in + tuner->forward.size - hop;
    struct sample_faults faults = convert_samples(tuner->format, samples, count, fresh);
    memset(fresh + count, 0, (hop - count) * sizeof *fresh);
    const float complex *out = tuner->decimation > 1 ? convolve(tuner) : fresh;
    struct span block = {out + tuner->skip, HOP - tuner->skip, tuner_rate_hz(tuner)};
    tuner->skip = 0;
    if (block.count > wanted)
        block.count = wanted;
    tuner->output(tuner->context, block, faults);
    return block.count;
}

size_t tuner_wanted(const struct tuner *tuner)
{
    return HOP * tuner->decimation - tuner->staged_count;
}

void tuner_feed(struct tuner *tuner, const void *samples, size_t count)
{
    size_t hop = HOP * tuner->decimation;
    size_t size = sample_size(tuner->format);
    const char *next = samples;
    while (count > 0) {
        size_t room = tuner_wanted(tuner);
        size_t taken = count < room ? count : room;
        if (taken == hop) {
            run_hop(tuner, next, hop, HOP);
        } else {
            memcpy(tuner->staged + tuner->staged_count * size, next, taken * size);
            tuner->staged_count = (tuner->staged_count + taken) % hop;
            if (tuner->staged_count == 0)
                run_hop(tuner, tuner->staged, hop, HOP);
        }
        next += taken * size;
        count -= taken;
    }
}

void tuner_flush(struct tuner *tuner)
{
    size_t owed = (tuner->staged_count + tuner->decimation - 1) / tuner->decimation;
    if (tuner->decimation > 1)
        owed += MARGIN - tuner->skip;
    for (size_t count = tuner->staged_count; owed > 0; count = 0)
        owed -= run_hop(tuner, tuner->staged, count, owed);
    restart(tuner);
}
