/* A source with no radio: the modulator plays a scene of beacons, in step with the clock. */
#include <math.h>
#include <stdlib.h>
#include <time.h>

#include "dsp/modulate/noise.h"
#include "rxd/base/utc.h"
#include "rxd/source/loopback_scene.h"
#include "rxd/source/source.h"

#define CENTER_HZ 406.05e6
#define RATE_HZ   136e3 /* the least that shows the whole band, and the edges on channel S */
#define CN0_DBHZ  100.0 /* enough to judge every line */
#define BLOCK_S   0.08  /* within SOURCE_WAIT_MS */

enum {
    NOISE_SEED = 406,
};

struct loopback {
    struct scene *scene;
    struct noise *noise;
    struct canvas canvas;
    double start_s; /* when the stream began or would have, by the monotonic clock */
};

static void close_loopback(void *source)
{
    struct loopback *loopback = source;
    scene_destroy(loopback->scene);
    noise_destroy(loopback->noise);
    free(loopback->canvas.samples);
    free(loopback);
}

static bool set_up(struct loopback *loopback, const char *name, struct stream *stream,
                   struct error *error)
{
    loopback->scene = scene_create(name, stream, error);
    if (!loopback->scene)
        return false;
    size_t count = (size_t)(BLOCK_S * stream->rate_hz);
    loopback->canvas = (struct canvas){
        .samples = malloc(count * sizeof(float complex)),
        .count = count,
        .rate_hz = stream->rate_hz,
    };
    loopback->noise =
        noise_create(noise_power(SCENE_POWER_DBFS, CN0_DBHZ, stream->rate_hz), NOISE_SEED);
    if (!loopback->canvas.samples || !loopback->noise)
        return fail(error, "out of memory");

    double history_s = scene_history_s(loopback->scene);
    loopback->start_s = monotonic_s() - history_s;
    if (stream->start_us == TIME_UNKNOWN)
        stream->start_us = utc_now() - llround(history_s * US_PER_SECOND);
    return true;
}

static void *open_loopback(const char *argument, const struct source_config *config,
                           struct notes notes, struct stream *stream, struct error *error)
{
    (void)notes;
    *stream = (struct stream){
        .format = SAMPLES_CF32,
        .rate_hz = isnan(config->rate_hz) ? RATE_HZ : config->rate_hz,
        .center_hz = isnan(config->center_hz) ? CENTER_HZ : config->center_hz,
        .start_us = config->start_us,
        .simulated = true,
    };
    struct loopback *loopback = calloc(1, sizeof *loopback);
    if (!loopback) {
        fail(error, "out of memory");
        return NULL;
    }
    if (set_up(loopback, argument, stream, error))
        return loopback;
    close_loopback(loopback);
    return NULL;
}

/* A block is handed over once its time has passed, so history comes as fast as it is taken. */
static enum source_result read_loopback(void *source, struct source_block *block,
                                        struct error *error)
{
    (void)error;
    struct loopback *loopback = source;
    struct canvas *canvas = &loopback->canvas;
    double wait_s = fmin(loopback->start_s + canvas_end_s(canvas) - monotonic_s(), BLOCK_S);
    if (wait_s > 0.0)
        nanosleep(&(struct timespec){.tv_nsec = (long)(wait_s * 1e9)}, NULL);

    noise_fill(loopback->noise, canvas);
    scene_paint(loopback->scene, canvas);
    canvas->first += (int64_t)canvas->count;
    block->samples = canvas->samples;
    block->count = canvas->count;
    return SOURCE_FLOWING;
}

const struct source_driver loopback_driver = {
    .name = "loopback",
    .open = open_loopback,
    .read = read_loopback,
    .close = close_loopback,
};
