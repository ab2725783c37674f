/* Reads a source into a pipeline, and turns what is lost on the way into incidents. */
#include "rxd/pipeline/receiver.h"

#include <inttypes.h>
#include <math.h>
#include <pthread.h>
#include <stdlib.h>

#include "rxd/base/text.h"
#include "rxd/base/utc.h"
#include "rxd/judge/judge.h"
#include "rxd/pipeline/gap_tally.h"
#include "rxd/pipeline/reference.h"

/* A long absence is logged as it goes on, so that a crash cannot hide all of it. */
#define MAX_UNLOGGED_OUTAGE_S 3600

struct receiver {
    struct pipeline_config pipeline_config;
    struct reference_config reference;
    struct judge_config judge;
    struct pipeline_sink sink;
    struct notes notes;
    bool wait_for_radio;

    const struct source_driver *driver;
    void *source;
    struct pipeline *pipeline;
    struct pipeline_status earlier; /* the counts of the pipelines that came before this one */

    double offset_s;   /* of the next sample, from the start of the stream */
    int64_t anchor_us; /* UTC at anchor_offset_s, or TIME_UNKNOWN */
    double anchor_offset_s;
    struct gap_tally gaps;
    struct incident outage; /* the part not yet logged, while the radio is away */
    double outage_began_s;  /* on the monotonic clock */

    struct receiver_status status;
    pthread_mutex_t lock;
    struct receiver_status published;
};

const char *source_state_name(enum source_state state)
{
    static const char *const names[] = {
        [SOURCE_STATE_STARTING] = "starting", [SOURCE_STATE_RECEIVING] = "receiving",
        [SOURCE_STATE_AWAY] = "away",         [SOURCE_STATE_ENDED] = "ended",
        [SOURCE_STATE_FAILED] = "failed",     [SOURCE_STATE_NONE] = "none",
    };
    return names[state];
}

static void publish(struct receiver *receiver)
{
    struct pipeline_status *pipeline = &receiver->status.pipeline;
    pipeline_get_status(receiver->pipeline, pipeline);
    pipeline->samples += receiver->earlier.samples;
    pipeline->invalid_samples += receiver->earlier.invalid_samples;
    pipeline->candidates += receiver->earlier.candidates;
    pipeline->candidates_shed += receiver->earlier.candidates_shed;
    pipeline->bursts += receiver->earlier.bursts;
    pthread_mutex_lock(&receiver->lock);
    receiver->published = receiver->status;
    pthread_mutex_unlock(&receiver->lock);
}

void receiver_get_status(struct receiver *receiver, struct receiver_status *status)
{
    pthread_mutex_lock(&receiver->lock);
    *status = receiver->published;
    pthread_mutex_unlock(&receiver->lock);
}

static struct pipeline *make_pipeline(struct receiver *receiver, const struct stream *stream,
                                      struct error *error)
{
    return pipeline_create(stream, &receiver->pipeline_config, &receiver->reference,
                           &receiver->judge, receiver->sink, error);
}

static bool open_source(struct receiver *receiver, const struct source_config *config,
                        struct error *error)
{
    const char *argument;
    receiver->driver = source_find_driver(config->spec, &argument, error);
    if (!receiver->driver || !source_config_check(config, error))
        return false;
    if (receiver->driver == &none_driver) {
        if (!receiver->wait_for_radio)
            return fail(error,
                        "the source \"none\" gives no samples; choose another with --source");
        receiver->status.state = SOURCE_STATE_NONE;
    }
    receiver->source =
        receiver->driver->open(argument, config, receiver->notes, &receiver->status.stream, error);
    return receiver->source != NULL;
}

struct receiver *receiver_create(const struct receiver_setup *setup, struct error *error)
{
    struct receiver *receiver = malloc(sizeof *receiver);
    if (!receiver) {
        fail(error, "out of memory");
        return NULL;
    }
    *receiver = (struct receiver){.pipeline_config = *setup->pipeline,
                                  .reference = *setup->reference,
                                  .judge = *setup->judge,
                                  .sink = setup->sink,
                                  .notes = setup->notes,
                                  .wait_for_radio = setup->wait_for_radio,
                                  .status.progress = NAN,
                                  .lock = PTHREAD_MUTEX_INITIALIZER};
    const struct stream *stream = &receiver->status.stream;
    if (open_source(receiver, setup->source, error))
        receiver->pipeline = make_pipeline(receiver, stream, error);
    if (!receiver->pipeline) {
        receiver_destroy(receiver);
        return NULL;
    }
    receiver->anchor_us = stream->start_us;
    publish(receiver);
    return receiver;
}

void receiver_destroy(struct receiver *receiver)
{
    if (!receiver)
        return;
    if (receiver->source)
        receiver->driver->close(receiver->source);
    if (receiver->pipeline)
        pipeline_destroy(receiver->pipeline);
    pthread_mutex_destroy(&receiver->lock);
    free(receiver);
}

static int64_t time_of_next_sample(const struct receiver *receiver)
{
    if (receiver->anchor_us == TIME_UNKNOWN)
        return TIME_UNKNOWN;
    return receiver->anchor_us +
           llround((receiver->offset_s - receiver->anchor_offset_s) * US_PER_SECOND);
}

static struct incident incident_here(const struct receiver *receiver, enum incident_kind kind)
{
    return (struct incident){.kind = kind,
                             .time_us = time_of_next_sample(receiver),
                             .offset_s = receiver->offset_s,
                             .duration_s = NAN,
                             .offset_hz = NAN,
                             .frequency_hz = NAN};
}

static void report(const struct receiver *receiver, const struct incident *incident)
{
    if (receiver->sink.incident)
        receiver->sink.incident(receiver->sink.context, incident);
}

static void skip(struct receiver *receiver, double lost_s)
{
    pipeline_skip(receiver->pipeline, lost_s);
    receiver->offset_s += lost_s;
}

static void report_summed_gaps(struct receiver *receiver, double offset_s)
{
    struct incident sum;
    if (gap_tally_close(&receiver->gaps, offset_s, &sum))
        report(receiver, &sum);
}

static void pass_gap(struct receiver *receiver, const struct source_block *block)
{
    struct incident gap = incident_here(receiver, INCIDENT_GAP);
    gap.duration_s = block->lost_s > 0 ? block->lost_s : NAN;
    skip(receiver, block->lost_s);
    receiver->status.gaps++;
    receiver->status.samples_lost +=
        (uint64_t)llround(block->lost_s * receiver->status.stream.rate_hz);
    if (gap_tally_add(&receiver->gaps, &gap, block->gap_cause))
        report(receiver, &gap);
}

/* Logs the outage so far, and leaves the rest of it to begin now. */
static void log_outage(struct receiver *receiver, double until_s)
{
    struct incident *outage = &receiver->outage;
    outage->duration_s = fmax(until_s - receiver->outage_began_s, 0);
    skip(receiver, outage->duration_s);
    report(receiver, outage);
    outage->time_us = utc_now();
    outage->offset_s = receiver->offset_s;
    receiver->outage_began_s = until_s;
}

static void stay_away(struct receiver *receiver, const struct source_block *block,
                      const struct error *reason)
{
    if (receiver->status.state != SOURCE_STATE_AWAY) {
        receiver->status.state = SOURCE_STATE_AWAY;
        receiver->status.outages++;
        receiver->outage = incident_here(receiver, INCIDENT_OUTAGE);
        receiver->outage.time_us = utc_now() - llround(block->lost_s * US_PER_SECOND);
        receiver->outage_began_s = monotonic_s() - block->lost_s;
        text_copy(receiver->outage.text, sizeof receiver->outage.text, reason->text);
        skip(receiver, 0); /* so that the last bursts need not wait for the radio */
    } else if (monotonic_s() - receiver->outage_began_s > MAX_UNLOGGED_OUTAGE_S) {
        log_outage(receiver, monotonic_s());
    }
    receiver->status.reason = *reason;
    receiver->status.behind = false;
}

static bool change_stream(struct receiver *receiver, const struct source_block *block,
                          struct error *error)
{
    struct stream stream = *block->new_stream;
    stream.start_us = TIME_UNKNOWN;
    struct pipeline *pipeline = make_pipeline(receiver, &stream, error);
    if (!pipeline)
        return false;
    pipeline_finish(receiver->pipeline);
    publish(receiver);
    receiver->earlier = receiver->status.pipeline;
    pipeline_destroy(receiver->pipeline);
    receiver->pipeline = pipeline;
    stream.start_us = receiver->status.stream.start_us;
    receiver->status.stream = stream;
    if (receiver->offset_s > 0)
        pipeline_skip(pipeline, receiver->offset_s);
    if (block->unrelated)
        receiver->anchor_us = TIME_UNKNOWN;
    if (receiver->anchor_us != TIME_UNKNOWN)
        pipeline_set_time(pipeline, time_of_next_sample(receiver), true);
    return true;
}

static bool take_block(struct receiver *receiver, const struct source_block *block,
                       struct error *error)
{
    struct receiver_status *status = &receiver->status;
    if (status->state == SOURCE_STATE_AWAY && block->count > 0) {
        log_outage(receiver, monotonic_s() - (double)block->count / status->stream.rate_hz);
        status->reopens++;
        status->reason.text[0] = '\0';
    }
    report_summed_gaps(receiver, receiver->offset_s);
    if (block->gap)
        pass_gap(receiver, block);
    if (block->new_stream && !change_stream(receiver, block, error))
        return false;
    if (block->time_us != TIME_UNKNOWN) {
        receiver->anchor_us = block->time_us;
        receiver->anchor_offset_s = receiver->offset_s;
        status->clock_unsynchronised = block->clock_unsynchronised;
        pipeline_set_time(receiver->pipeline, block->time_us, !block->clock_unsynchronised);
    }
    status->progress = block->progress;
    if (block->count > 0) {
        status->state = SOURCE_STATE_RECEIVING;
        status->behind = block->behind;
        pipeline_set_behind(receiver->pipeline, block->behind);
        pipeline_feed(receiver->pipeline, block->samples, block->count);
        receiver->offset_s += (double)block->count / status->stream.rate_hz;
    }
    return true;
}

static bool is_over(const struct receiver *receiver)
{
    return receiver->status.state == SOURCE_STATE_ENDED ||
           receiver->status.state == SOURCE_STATE_FAILED;
}

/* `failure` is NULL if nothing went wrong. */
static void stop(struct receiver *receiver, const struct error *failure)
{
    if (receiver->status.state == SOURCE_STATE_AWAY)
        log_outage(receiver, monotonic_s());
    pipeline_finish(receiver->pipeline);
    report_summed_gaps(receiver, INFINITY);
    receiver->status.state = failure ? SOURCE_STATE_FAILED : SOURCE_STATE_ENDED;
    receiver->status.reason = failure ? *failure : (struct error){0};
    publish(receiver);
    const struct pipeline_status *counts = &receiver->status.pipeline;
    if (counts->invalid_samples > 0)
        note(receiver->notes,
             "%" PRIu64 " of %" PRIu64 " samples were NaN or infinite, and were "
             "taken as zero; check that the recording is whole and its --format is right",
             counts->invalid_samples, counts->samples);
}

static void read_source(struct receiver *receiver)
{
    struct source_block block = {.time_us = TIME_UNKNOWN, .progress = NAN};
    struct error error;
    enum source_result result = receiver->driver->read(receiver->source, &block, &error);
    if (result == SOURCE_ENDED) {
        receiver->status.progress = block.progress;
        stop(receiver, NULL);
    } else if (result == SOURCE_AWAY && receiver->wait_for_radio) {
        stay_away(receiver, &block, &error);
    } else if (result != SOURCE_FLOWING || !take_block(receiver, &block, &error)) {
        stop(receiver, &error);
    }
    publish(receiver);
}

enum receiver_result receiver_turn(struct receiver *receiver, struct error *error)
{
    if (!is_over(receiver))
        read_source(receiver);
    if (receiver->status.state == SOURCE_STATE_FAILED) {
        *error = receiver->status.reason;
        return RECEIVER_FAILED;
    }
    return is_over(receiver) ? RECEIVER_ENDED : RECEIVER_RUNNING;
}

void receiver_finish(struct receiver *receiver)
{
    if (!is_over(receiver))
        stop(receiver, NULL);
}
