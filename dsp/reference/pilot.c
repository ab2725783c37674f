#include "dsp/reference/pilot.h"

#include <stdlib.h>
#include <string.h>

#include "dsp/phasor.h"

#define BLOCK_S       0.01
#define LOOP_GAIN     0.05 /* of the frequency and the amplitude, for each block */
#define MOST_TURN_RAD 1.0  /* in one block */
#define MOST_CHANGE   2.0  /* of the amplitude, in one block */

/* A tone that comes back must be near where it was, or about as strong. */
#define SAME_PLACE_HZ 500.0
#define SAME_LEVEL    3.0

enum {
    MOST_MISSES = 70 /* blocks: enough to coast through a burst that drowns the tone */
};

/* An oscillator that follows the tone, and sums of what is left when it is taken out. */
struct follower {
    double frequency_hz;
    double previous_hz; /* in the block before */
    double complex oscillator;
    double complex step;
    double complex sum;
    double complex ramp_sum; /* weighted by the place in the block */
    double complex rising;   /* the ramp sum of the block before */
    double phase_rad;        /* of the last triangle */
    int whole_blocks;        /* since the last break; counts no further than it matters */
    int misses;
};

struct pilot {
    double rate_hz;
    size_t block;
    struct tone_search search;
    struct finder *finder;
    float complex *held; /* the samples for the next search */
    size_t held_count;

    uint64_t position; /* of the next sample to be followed or held */
    bool following;
    struct pilot_state state;
    struct follower follower;
    struct phase_log log;
};

struct pilot *pilot_create(double rate_hz, const struct tone_search *search)
{
    struct pilot *pilot = calloc(1, sizeof *pilot);
    if (!pilot)
        return NULL;
    pilot->rate_hz = rate_hz;
    pilot->block = (size_t)(BLOCK_S * rate_hz);
    pilot->search = *search;
    pilot->state = (struct pilot_state){false, NAN, NAN};
    pilot->log.period_s = (double)pilot->block / rate_hz;
    pilot->finder = finder_create(rate_hz);
    if (pilot->finder)
        pilot->held = malloc(finder_length(pilot->finder) * sizeof *pilot->held);
    if (!pilot->held) {
        pilot_destroy(pilot);
        return NULL;
    }
    return pilot;
}

void pilot_destroy(struct pilot *pilot)
{
    if (!pilot)
        return;
    finder_destroy(pilot->finder);
    free(pilot->held);
    free(pilot);
}

static void start_following(struct pilot *pilot, double frequency_hz)
{
    pilot->following = true;
    pilot->follower = (struct follower){
        .frequency_hz = frequency_hz,
        .previous_hz = frequency_hz,
        .oscillator = 1,
        .step = phasor(-TWO_PI * frequency_hz / pilot->rate_hz),
        .whole_blocks = pilot->position % pilot->block ? -1 : 0,
    };
}

/*
 * The rising ramp of one block and the falling ramp of the next make a triangle, which keeps
 * bursts out far better than a plain sum. Logs the turn up to the triangle's tip, and returns it.
 */
static double log_turn_rad(struct pilot *pilot)
{
    struct follower *f = &pilot->follower;
    double period_s = pilot->log.period_s;
    double complex mean = (f->rising + f->sum - f->ramp_sum) / (double)pilot->block;
    double kink_rad = TWO_PI * (f->frequency_hz - f->previous_hz) * period_s / 6;
    double turn_rad = remainder(carg(mean) + kink_rad - f->phase_rad, TWO_PI);
    double change = cabs(mean) / pilot->state.amplitude;
    bool seen = fabs(turn_rad) < MOST_TURN_RAD && change > 1 / MOST_CHANGE && change < MOST_CHANGE;
    f->phase_rad = carg(mean) + kink_rad;
    if (f->whole_blocks < 3)
        return 0;

    if (seen) {
        f->misses -= f->misses > 0;
        pilot->state.amplitude += LOOP_GAIN * (cabs(mean) - pilot->state.amplitude);
    } else {
        f->misses++;
        turn_rad = 0;
    }
    phase_log_add(&pilot->log, (int64_t)(pilot->position / pilot->block) - 1,
                  f->previous_hz * period_s + turn_rad / TWO_PI, seen, pilot->state.frequency_hz);
    return turn_rad;
}

static void end_block(struct pilot *pilot)
{
    struct follower *f = &pilot->follower;
    f->whole_blocks += f->whole_blocks < 3;
    f->ramp_sum /= (double)pilot->block;
    double turn_rad = log_turn_rad(pilot);

    f->rising = f->ramp_sum;
    f->sum = f->ramp_sum = 0;
    f->previous_hz = f->frequency_hz;
    f->frequency_hz += LOOP_GAIN * turn_rad / (TWO_PI * pilot->log.period_s);
    f->step = phasor(-TWO_PI * f->frequency_hz / pilot->rate_hz);
    f->oscillator /= cabs(f->oscillator);
    pilot->state.frequency_hz = f->frequency_hz;
    pilot->following = f->misses < MOST_MISSES;
    pilot->state.searching = !pilot->following;
}

/* Takes samples until they run out or the tone is lost. Returns how many. */
static size_t follow(struct pilot *pilot, const float complex *samples, size_t count)
{
    struct follower *f = &pilot->follower;
    size_t place = pilot->position % pilot->block, taken = 0;
    while (taken < count && pilot->following) {
        double complex mixed = samples[taken++] * f->oscillator;
        f->oscillator *= f->step;
        f->sum += mixed;
        f->ramp_sum += (double)place * mixed;
        pilot->position++;
        if (++place == pilot->block) {
            end_block(pilot);
            place = 0;
        }
    }
    return taken;
}

static bool may_be_the_pilot(const struct pilot_state *last, const struct found_tone *tone)
{
    return isnan(last->frequency_hz) ||
           fabs(tone->frequency_hz - last->frequency_hz) < SAME_PLACE_HZ ||
           fabs(log(tone->amplitude / last->amplitude)) < log(SAME_LEVEL);
}

/* A tone that is found is followed from the first held sample, so an early burst has it too. */
static void search(struct pilot *pilot)
{
    struct found_tone tone;
    size_t used = pilot->held_count / 2;
    if (finder_search(pilot->finder, pilot->held, &pilot->search, &tone) &&
        may_be_the_pilot(&pilot->state, &tone)) {
        pilot->state = (struct pilot_state){false, tone.frequency_hz, tone.amplitude};
        pilot->position -= pilot->held_count;
        start_following(pilot, tone.frequency_hz);
        used = follow(pilot, pilot->held, pilot->held_count);
        pilot->position += pilot->held_count - used;
    } else {
        pilot->state.searching = true;
    }
    pilot->held_count -= used;
    memmove(pilot->held, pilot->held + used, pilot->held_count * sizeof *pilot->held);
}

static size_t hold(struct pilot *pilot, const float complex *samples, size_t count)
{
    size_t room = finder_length(pilot->finder) - pilot->held_count;
    size_t taken = count < room ? count : room;
    memcpy(pilot->held + pilot->held_count, samples, taken * sizeof *samples);
    pilot->held_count += taken;
    pilot->position += taken;
    if (taken == room)
        search(pilot);
    return taken;
}

void pilot_feed(struct pilot *pilot, const float complex *samples, size_t count)
{
    while (count > 0) {
        size_t taken =
            pilot->following ? follow(pilot, samples, count) : hold(pilot, samples, count);
        samples += taken;
        count -= taken;
    }
}

void pilot_skip(struct pilot *pilot, uint64_t count)
{
    pilot->position += count;
    pilot->held_count = 0;
    if (pilot->following)
        start_following(pilot, pilot->state.frequency_hz);
}

struct pilot_state pilot_get_state(const struct pilot *pilot)
{
    return pilot->state;
}

struct estimate pilot_frequency_hz(const struct pilot *pilot, struct interval window,
                                   struct interval burst)
{
    return phase_log_frequency_hz(&pilot->log, window, burst);
}

double pilot_cycles(const struct pilot *pilot, double time_s)
{
    return phase_log_cycles(&pilot->log, time_s, pilot->state.frequency_hz);
}
