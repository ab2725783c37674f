#include "dsp/measure/tones.h"

#include "dsp/measure/estimate.h"
#include "dsp/phasor.h"

#define HARMLESS     1e-3  /* of the carrier's amplitude */
#define PROMINENCE   3.0   /* over the spectrum on both sides */
#define SIDE_HZ      300.0 /* where those sides are */
#define OWN_HZ       100.0 /* a tone this close to the carrier may be the beacon's own leakage */
#define SAME_TONE_HZ 100.0
#define LEFT_OVER_DB (-40.0)
#define BLOCK_S      2e-3

enum {
    MAX_TONES = 4,
    MAX_BLOCKS = 32, /* on each side */
};

struct tone {
    double frequency_hz;
    double complex amplitude; /* at the span's first sample */
};

/* The quiet samples, mixed down by a frequency and averaged in blocks. */
struct blocks {
    int count;
    double times_s[2 * MAX_BLOCKS];
    double complex means[2 * MAX_BLOCKS];
};

static void add_blocks(struct blocks *blocks, const struct span *span, double frequency_hz,
                       double from_s, double to_s)
{
    size_t size = (size_t)(BLOCK_S * span->rate_hz);
    size_t first = (size_t)clamp(from_s * span->rate_hz, 0, (double)span->count);
    size_t end = (size_t)clamp(to_s * span->rate_hz, 0, (double)span->count);
    double turn_rad = -TWO_PI * frequency_hz / span->rate_hz;
    double complex oscillator = phasor(turn_rad * (double)first), step = phasor(turn_rad);
    for (int n = 0; n < MAX_BLOCKS && first + size <= end; n++, first += size) {
        double complex sum = 0;
        for (size_t i = first; i < first + size; i++, oscillator *= step)
            sum += span->samples[i] * oscillator;
        blocks->times_s[blocks->count] = ((double)first + (double)(size - 1) / 2) / span->rate_hz;
        blocks->means[blocks->count++] = sum / (double)size;
    }
}

static void take_blocks(struct blocks *blocks, const struct span *span, const struct quiet *quiet,
                        double frequency_hz)
{
    blocks->count = 0;
    if (quiet->before)
        add_blocks(blocks, span, frequency_hz, quiet->before_s - MAX_BLOCKS * BLOCK_S,
                   quiet->before_s);
    if (quiet->after)
        add_blocks(blocks, span, frequency_hz, quiet->after_s, INFINITY);
}

static double complex mean_at(const struct blocks *blocks, double offset_hz)
{
    double complex sum = 0;
    for (int i = 0; i < blocks->count; i++)
        sum += blocks->means[i] * phasor(-TWO_PI * offset_hz * blocks->times_s[i]);
    return sum / blocks->count;
}

/* The strongest of `2 * steps + 1` offsets around `centre_hz`. */
static double strongest_hz(const struct blocks *blocks, double centre_hz, double step_hz, int steps)
{
    double best_hz = centre_hz, most = 0;
    for (int i = -steps; i <= steps; i++) {
        double power = power_of(mean_at(blocks, centre_hz + i * step_hz));
        if (power > most) {
            most = power;
            best_hz = centre_hz + i * step_hz;
        }
    }
    return best_hz;
}

/* Two short stretches far apart fit many frequencies nearly as well, hence the stages. */
static struct tone fit_tone(const struct span *span, const struct quiet *quiet, double near_hz)
{
    struct blocks blocks;
    take_blocks(&blocks, span, quiet, near_hz);
    double complex turn = 0;
    for (int i = 4; i < blocks.count; i++)
        if (blocks.times_s[i] - blocks.times_s[i - 4] < 5 * BLOCK_S)
            turn += blocks.means[i] * conj(blocks.means[i - 4]);
    near_hz += carg(turn) / (TWO_PI * 4 * BLOCK_S);

    take_blocks(&blocks, span, quiet, near_hz);
    double offset_hz = strongest_hz(&blocks, strongest_hz(&blocks, 0, 0.05, 60), 0.002, 15);
    return (struct tone){near_hz + offset_hz, mean_at(&blocks, offset_hz)};
}

/* A DC spike's frequency is known, so one side is enough, and it may lie on the carrier. */
static struct tone fit_spike(const struct span *span, const struct quiet *quiet, double center_hz)
{
    struct quiet one_side = *quiet;
    if (quiet->after)
        one_side.before = NULL;
    struct blocks blocks;
    take_blocks(&blocks, span, &one_side, center_hz);
    double complex mean = mean_at(&blocks, 0);
    double scatter = 0;
    for (int i = 0; i < blocks.count; i++)
        scatter += power_of(blocks.means[i] - mean) / square(blocks.count);
    return (struct tone){center_hz, power_of(mean) > 16 * scatter ? mean : 0};
}

static bool is_among(const struct tone *tones, int count, double frequency_hz)
{
    for (int i = 0; i < count; i++)
        if (fabs(tones[i].frequency_hz - frequency_hz) < 2 * SAME_TONE_HZ)
            return true;
    return false;
}

/* The strongest peak above `least` that is not yet among the tones; its frequency is NaN if none.
 */
static struct tone next_peak(const struct quiet *quiet, const struct tone *tones, int count,
                             double carrier_hz, double least)
{
    const struct spectrum *any = quiet->before ? quiet->before : quiet->after;
    struct tone peak = {NAN, 0};
    for (int bin = -any->bins / 2; bin < any->bins / 2; bin++) {
        double hz = bin * any->bin_hz, amplitude = quiet_steady(quiet, hz);
        if (amplitude > least && amplitude > PROMINENCE * quiet_steady(quiet, hz - SIDE_HZ) &&
            amplitude > PROMINENCE * quiet_steady(quiet, hz + SIDE_HZ) &&
            fabs(hz - carrier_hz) > 2 * OWN_HZ && !is_among(tones, count, hz)) {
            peak = (struct tone){hz, amplitude};
            least = amplitude;
        }
    }
    return peak;
}

/* Moves the span into `room`, if it is not there yet. */
static void subtract(struct span *span, struct tone tone, float complex *room)
{
    double complex value = tone.amplitude,
                   step = phasor(TWO_PI * tone.frequency_hz / span->rate_hz);
    for (size_t i = 0; i < span->count; i++, value *= step)
        room[i] = span->samples[i] - (float complex)value;
    span->samples = room;
}

static void note_in_scene(struct scene *scene, struct tone tone, double change_db)
{
    int kept = 0;
    for (int i = 0; i < scene->other_count; i++) {
        const struct other_signal *other = &scene->others[i];
        if (!other->steady || fabs(other->offset_hz - tone.frequency_hz) > SAME_TONE_HZ)
            scene->others[kept++] = *other;
    }
    scene->other_count = kept;
    double power_dbfs = to_db(power_of(tone.amplitude)) + change_db;
    scene_add(scene,
              (struct other_signal){tone.frequency_hz, power_dbfs, -INFINITY, INFINITY, true});
}

struct span tones_remove(const struct span *span, const struct quiet *quiet, double carrier_hz,
                         double carrier_amplitude, struct scene *scene, float complex *room)
{
    struct span clean = *span;
    if (!quiet->before && !quiet->after)
        return clean;
    double least = HARMLESS * carrier_amplitude;
    struct tone tones[MAX_TONES] = {0};
    int count = 0;

    struct tone spike = fit_spike(span, quiet, scene->center_hz);
    if (fabs(spike.frequency_hz) < span->rate_hz / 2 && cabs(spike.amplitude) > least) {
        tones[count++] = spike;
        subtract(&clean, spike, room);
        note_in_scene(scene, spike, LEFT_OVER_DB);
    }

    /* From one side alone, a tone's phase cannot be carried across the burst. */
    bool both_sides = quiet->before && quiet->after;
    for (; count < MAX_TONES; count++) {
        struct tone tone = next_peak(quiet, tones, count, carrier_hz, least);
        if (isnan(tone.frequency_hz))
            break;
        if (both_sides) {
            tone = fit_tone(&clean, quiet, tone.frequency_hz);
            subtract(&clean, tone, room);
        }
        note_in_scene(scene, tone, both_sides ? LEFT_OVER_DB : 0);
        tones[count] = tone;
    }
    return clean;
}
