/* One long transform shows the carriers, and a short inverse of a part of it is a channel. */
#include "dsp/homer/survey.h"

#include <stdlib.h>
#include <string.h>

#include "dsp/fft.h"
#include "dsp/measure/estimate.h"
#include "dsp/phasor.h"
#include "dsp/statistics.h"

#define LINE_OVER_FLOOR    6.0
#define APART_HZ           2e3 /* nearer to a stronger carrier, a line is taken for its sideband */
#define FOLLOW_HZ          100.0
#define SPREAD_SHARE       0.25 /* of a line's strongest bin */
#define LEAST_HALF_HZ      3e3
#define FLAT_SHARE         0.8 /* of a channel's half width; the rest is its filter's slope */
#define LEAST_NOISE_PER_HZ 1e-20

enum {
    /* 8 Hz. A sweep's sidebands are a comb, and with several teeth in a cell they are no lines. */
    CELL_BINS = 24,
    FLOOR_CELLS = 24, /* each side of a line */
};

struct survey {
    double rate_hz;
    double bin_hz;
    struct scene scene;
    struct fft forward;
    struct fft inverse;
    size_t count;         /* of the samples taken */
    double complex spike; /* at the first of them */
    long first_bin;
    int cell_count;
    double *cells; /* the power in each */
    double *sorted;
    double noise_density;
};

struct survey *survey_create(double rate_hz, double low_hz, double high_hz,
                             const struct scene *scene)
{
    struct survey *survey = calloc(1, sizeof *survey);
    if (!survey)
        return NULL;
    size_t size = fft_fast_size((size_t)(SURVEY_S * rate_hz));
    survey->rate_hz = rate_hz;
    survey->bin_hz = rate_hz / (double)size;
    survey->scene = *scene;
    survey->first_bin = lround(low_hz / survey->bin_hz);
    survey->cell_count = (int)fmax(1, (high_hz - low_hz) / survey->bin_hz / CELL_BINS);
    survey->cells = calloc((size_t)survey->cell_count, sizeof *survey->cells);
    survey->sorted = calloc((size_t)survey->cell_count, sizeof *survey->sorted);
    size_t channel_size = rate_hz > CHANNEL_RATE_HZ
                              ? fft_fast_size((size_t)(CHANNEL_RATE_HZ / survey->bin_hz))
                              : size;
    if (!survey->cells || !survey->sorted || !fft_init(&survey->forward, size, FFT_FORWARD) ||
        !fft_init(&survey->inverse, channel_size, FFT_INVERSE)) {
        survey_destroy(survey);
        return NULL;
    }
    return survey;
}

void survey_destroy(struct survey *survey)
{
    if (!survey)
        return;
    fft_release(&survey->forward);
    fft_release(&survey->inverse);
    free(survey->cells);
    free(survey->sorted);
    free(survey);
}

size_t survey_size(const struct survey *survey)
{
    return survey->forward.size;
}

double survey_channel_rate_hz(const struct survey *survey)
{
    return survey->bin_hz * (double)survey->inverse.size;
}

/* The tapered mean keeps a carrier that is a few hertz away out of the estimate. */
static double complex measure_tone(const float complex *samples, size_t count, double cycles)
{
    double complex step = phasor(-TWO_PI * cycles);
    double complex turn = 1;
    double complex sum = 0;
    double weights = 0;
    for (size_t i = 0; i < count; i++) {
        double weight = square(((double)i + 0.5) * ((double)(count - i) - 0.5));
        sum += weight * turn * samples[i];
        weights += weight;
        turn *= step;
    }
    return sum / weights;
}

static void add_tone(float complex *samples, size_t count, double cycles, double complex amplitude)
{
    double complex step = phasor(TWO_PI * cycles);
    for (size_t i = 0; i < count; i++) {
        samples[i] += (float complex)amplitude;
        amplitude *= step;
    }
}

static double bin_power(const struct survey *survey, long bin)
{
    return power_of(survey->forward.out[fft_index(&survey->forward, bin)]);
}

static void fill_cells(struct survey *survey)
{
    double scale = 1 / ((double)survey->forward.size * (double)survey->count);
    for (int cell = 0; cell < survey->cell_count; cell++) {
        float complex bins[CELL_BINS];
        fft_copy_bins(&survey->forward, survey->first_bin + (long)cell * CELL_BINS, CELL_BINS,
                      bins);
        double sum = 0;
        for (int i = 0; i < CELL_BINS; i++)
            sum += power_of(bins[i]);
        survey->cells[cell] = survey->sorted[cell] = scale * sum;
    }
    survey->noise_density =
        fmax(median(survey->sorted, survey->cell_count) / (CELL_BINS * survey->bin_hz),
             LEAST_NOISE_PER_HZ);
}

void survey_take(struct survey *survey, const struct history *history, int64_t first, size_t count)
{
    float complex *samples = survey->forward.in;
    history_read(history, first, count, samples);
    memset(samples + count, 0, (survey->forward.size - count) * sizeof *samples);
    double cycles = survey->scene.center_hz / survey->rate_hz;
    survey->count = count;
    survey->spike = measure_tone(samples, count, cycles);
    add_tone(samples, count, cycles, -survey->spike);
    fft_transform(&survey->forward);
    fill_cells(survey);
}

static double cell_hz(const struct survey *survey, int cell)
{
    return ((double)survey->first_bin + (cell + 0.5) * CELL_BINS) * survey->bin_hz;
}

static bool is_line(const struct survey *survey, int cell)
{
    double level = survey->cells[cell] / LINE_OVER_FLOOR;
    if (level < survey->noise_density * CELL_BINS * survey->bin_hz)
        return false;
    int around = 0;
    int below = 0;
    for (int i = cell - FLOOR_CELLS; i <= cell + FLOOR_CELLS; i++) {
        if (i < 0 || i >= survey->cell_count)
            continue;
        around++;
        below += survey->cells[i] < level;
    }
    return 3 * below > 2 * around;
}

/* A carrier that drifts is spread over some cells, and its place is the middle of that. */
static struct line line_in(const struct survey *survey, int cell)
{
    long middle = survey->first_bin + (long)cell * CELL_BINS + CELL_BINS / 2;
    long reach = lround(FOLLOW_HZ / survey->bin_hz);
    double most = 0;
    for (long bin = middle - CELL_BINS / 2; bin < middle + CELL_BINS / 2; bin++)
        most = fmax(most, bin_power(survey, bin));
    struct mean place = {0};
    for (long bin = middle - reach; bin <= middle + reach; bin++)
        if (bin_power(survey, bin) >= SPREAD_SHARE * most)
            mean_add(&place, (double)bin, bin_power(survey, bin));
    return (struct line){mean_value(&place) * survey->bin_hz,
                         to_db(survey->cells[cell] / survey->noise_density)};
}

static bool is_apart(double offset_hz, const struct line *lines, int count)
{
    for (int i = 0; i < count; i++)
        if (fabs(offset_hz - lines[i].offset_hz) < APART_HZ)
            return false;
    return true;
}

int survey_lines(const struct survey *survey, struct line *lines, int most)
{
    for (int count = 0; count < most; count++) {
        int best = -1;
        for (int cell = 0; cell < survey->cell_count; cell++)
            if ((best < 0 || survey->cells[cell] > survey->cells[best]) &&
                is_apart(cell_hz(survey, cell), lines, count) && is_line(survey, cell))
                best = cell;
        if (best < 0)
            return count;
        lines[count] = line_in(survey, best);
    }
    return most;
}

double survey_follow(const struct survey *survey, double offset_hz)
{
    int best = -1;
    for (int cell = 0; cell < survey->cell_count; cell++)
        if (fabs(cell_hz(survey, cell) - offset_hz) < FOLLOW_HZ &&
            (best < 0 || survey->cells[cell] > survey->cells[best]))
            best = cell;
    return best >= 0 && is_line(survey, best) ? line_in(survey, best).offset_hz : offset_hz;
}

static void filter_channel(struct survey *survey, long middle_bin, double half_width_hz)
{
    struct fft *inverse = &survey->inverse;
    memset(inverse->in, 0, inverse->size * sizeof *inverse->in);
    long reach = (long)(half_width_hz / survey->bin_hz) - 1;
    for (long bin = -reach; bin <= reach; bin++) {
        double slope = (fabs((double)bin) / (double)reach - FLAT_SHARE) / (1 - FLAT_SHARE);
        double gain = slope > 0 ? square(cos(M_PI / 2 * slope)) : 1;
        inverse->in[fft_index(inverse, bin)] =
            (float)(gain / (double)survey->forward.size) *
            survey->forward.out[fft_index(&survey->forward, middle_bin + bin)];
    }
    fft_transform(inverse);
}

struct homer_channel survey_channel(struct survey *survey, double offset_hz)
{
    const struct scene *scene = &survey->scene;
    long middle_bin = lround(offset_hz / survey->bin_hz);
    double rate_hz = survey_channel_rate_hz(survey);
    double room_hz = fmin(offset_hz - scene->low_hz, scene->high_hz - offset_hz);
    struct homer_channel channel = {
        .span = {survey->inverse.out, survey->count * survey->inverse.size / survey->forward.size,
                 rate_hz},
        .offset_hz = (double)middle_bin * survey->bin_hz,
        .half_width_hz = fmin(fmax(room_hz, LEAST_HALF_HZ) / FLAT_SHARE, rate_hz / 2),
        .narrow = room_hz < LEAST_HALF_HZ,
        .on_centre = fabs(offset_hz - scene->center_hz) < SURVEY_CENTRE_HZ,
    };
    filter_channel(survey, middle_bin, channel.half_width_hz);
    if (channel.on_centre)
        add_tone(survey->inverse.out, channel.span.count,
                 (scene->center_hz - channel.offset_hz) / rate_hz, survey->spike);
    return channel;
}

double survey_noise_density(const struct survey *survey)
{
    return survey->noise_density;
}

void survey_spectrum(const struct survey *survey, float *levels_dbfs, int count)
{
    for (int i = 0; i < count; i++) {
        int first = i * survey->cell_count / count;
        double most = fmax(survey->cells[first], LEAST_NOISE_PER_HZ);
        for (int cell = first; cell < (i + 1) * survey->cell_count / count; cell++)
            most = fmax(most, survey->cells[cell]);
        levels_dbfs[i] = (float)to_db(most);
    }
}
