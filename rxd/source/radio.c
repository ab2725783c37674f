/* The reading end of a radio. */
#include "rxd/source/radio.h"

#include <math.h>
#include <stdlib.h>
#include <sys/timex.h>

#include "dsp/gen1/burst.h"
#include "dsp/homer/homer.h"
#include "rxd/base/utc.h"
#include "rxd/source/sample_clock.h"

/* A late block is held this long, to see whether the radio catches up. */
#define CATCH_UP_S 1.0

#define BEHIND_FULLNESS 0.5

/* The rate is checked against the clock once this much has come. */
#define RATE_CHECK_S   10.0
#define RATE_TOLERANCE 0.1

enum {
    STALL_S = 3,
    /* Counted in reads, so that a pause of the whole program is not blamed on the radio. */
    STALL_READS = STALL_S * 1000 / SOURCE_WAIT_MS,
};

/* What starts afresh each time that the radio is opened. */
struct run {
    struct sample_clock clock;
    double first_lag_s;
    bool rate_checked;
    int empty_reads;
};

struct radio {
    const struct radio_kind *kind;
    struct notes notes;
    struct capture *capture;
    struct ring *ring;
    struct stream stream;
    struct run run;
    bool holds_block; /* the oldest in the ring is still the pipeline's */
    bool away;
    struct error reason;
    double last_sample_s; /* on the monotonic clock */
};

bool radio_check(const struct source_config *config, struct error *error)
{
    if (config->format == SOURCE_FORMAT_AUDIO)
        return fail(error, "a radio gives I/Q, not sound; leave out --format, or name a file");
    if (config->start_us != TIME_UNKNOWN)
        return fail(error, "a radio's time comes from the clock; leave out --start-time");
    if (config->rate_hz < STREAM_MIN_RATE_HZ)
        return fail(error, "a radio needs a --rate of at least %.0f", STREAM_MIN_RATE_HZ);
    return true;
}

static void begin_run(struct radio *radio)
{
    radio->run = (struct run){.clock.threshold_s = radio->kind->smallest_loss_s};
}

struct stream radio_asked_stream(const struct source_config *config, enum sample_format format)
{
    return (struct stream){
        .format = format,
        .rate_hz = isnan(config->rate_hz) ? SOURCE_DEFAULT_RATE_HZ : config->rate_hz,
        .center_hz = isnan(config->center_hz) ? SOURCE_DEFAULT_CENTER_HZ : config->center_hz,
        .start_us = utc_now()};
}

static void note_tuning(const struct stream *stream, struct notes notes)
{
    double low_hz = stream->center_hz - stream->rate_hz / 2;
    double high_hz = stream->center_hz + stream->rate_hz / 2;
    if (fabs(homer_nearest_hz(stream->center_hz) - stream->center_hz) < stream->rate_hz / 2)
        return;
    if (stream->center_hz >= BEACON_BAND_LOW_HZ && stream->center_hz <= BEACON_BAND_HIGH_HZ)
        note(notes, "the centre is inside the band, where a radio's spike at 0 Hz can spoil a "
                    "burst; leave out --center, or choose one below 406 MHz");
    else if (low_hz > BEACON_BAND_LOW_HZ || high_hz < BEACON_BAND_HIGH_HZ)
        note(notes,
             "the radio covers %.3f to %.3f MHz, so it can miss beacons in 406.0 to 406.1 MHz; "
             "unless that is meant, leave out --center and --rate",
             low_hz / 1e6, high_hz / 1e6);
}

void *radio_open(const struct radio_kind *kind, const char *argument,
                 const struct source_config *config, struct notes notes, struct stream *stream,
                 struct error *error)
{
    *stream = radio_asked_stream(config, kind->format);
    note_tuning(stream, notes);
    struct radio *radio = malloc(sizeof *radio);
    if (!radio) {
        fail(error, "out of memory");
        return NULL;
    }
    *radio = (struct radio){.kind = kind,
                            .notes = notes,
                            .capture = capture_start(kind, argument, config, stream, error),
                            .stream = *stream,
                            .last_sample_s = monotonic_s()};
    if (!radio->capture) {
        free(radio);
        return NULL;
    }
    radio->ring = capture_ring(radio->capture);
    begin_run(radio);
    return radio;
}

void radio_close(void *source)
{
    struct radio *radio = source;
    capture_stop(radio->capture);
    free(radio);
}

static void watch_silence(struct radio *radio)
{
    enum capture_state state = capture_poll(radio->capture, &radio->reason);
    if (state == CAPTURE_LOST) {
        radio->away = true;
        begin_run(radio);
    } else if (state == CAPTURE_RUNNING && ++radio->run.empty_reads >= STALL_READS) {
        radio->away = true;
        fail(&radio->reason,
             "the radio has sent nothing for %d s; if that recurs, check its "
             "cable, its power and any hub or network on the way",
             STALL_S);
        capture_abandon(radio->capture, &radio->reason);
    }
}

static double lag_of(const struct ring_block *block)
{
    return block->arrival_s - block->end_s;
}

/* The least lag of the oldest block and those soon after it. False while it is too soon to say. */
static bool look_ahead(struct radio *radio, const struct ring_block *oldest, double *least_lag_s)
{
    *least_lag_s = lag_of(oldest);
    size_t count = 1;
    struct ring_block later;
    for (; ring_peek(radio->ring, count, &later, 0); count++) {
        *least_lag_s = fmin(*least_lag_s, lag_of(&later));
        if (later.arrival_s > oldest->arrival_s + CATCH_UP_S)
            return true;
    }
    bool caught_up = !sample_clock_is_late(&radio->run.clock, *least_lag_s);
    if (caught_up || monotonic_s() > oldest->arrival_s + CATCH_UP_S ||
        ring_fullness(radio->ring) > BEHIND_FULLNESS)
        return true;
    (void)ring_peek(radio->ring, count, &later, SOURCE_WAIT_MS);
    return false;
}

/* The time that the radio lost before `oldest`. False while it is too soon to say. */
static bool find_loss(struct radio *radio, const struct ring_block *oldest, double *lost_s)
{
    const struct sample_clock *clock = &radio->run.clock;
    double least_lag_s;
    *lost_s = 0;
    if (oldest->ahead || !sample_clock_is_late(clock, lag_of(oldest)))
        return true;
    if (!look_ahead(radio, oldest, &least_lag_s))
        return false;
    *lost_s = sample_clock_loss(clock, oldest->broken ? least_lag_s : lag_of(oldest), least_lag_s);
    return true;
}

static void mark_gap(const struct ring_block *oldest, double lost_s, struct source_block *block)
{
    block->lost_s = oldest->dropped_s + lost_s;
    block->gap = block->lost_s > 0 || oldest->broken;
    if (oldest->dropped_s > 0)
        block->gap_cause = "the computer did not keep up; lower the rate or the load";
    else if (oldest->broken)
        block->gap_cause = "the radio reported an overflow; lower the rate or the load";
    else
        block->gap_cause = "fewer came than the clock allows; check the radio's link and the load";
}

/* Neither rtl_tcp nor every SoapySDR driver says when it has refused a rate. */
static void check_rate(struct radio *radio, const struct ring_block *oldest)
{
    struct run *run = &radio->run;
    double elapsed_s = oldest->end_s + run->clock.usual_lag_s - run->first_lag_s;
    if (run->rate_checked || elapsed_s < RATE_CHECK_S)
        return;
    run->rate_checked = true;
    if (fabs(oldest->end_s / elapsed_s - 1) > RATE_TOLERANCE)
        note(radio->notes,
             "about %.0f samples come each second, not %.0f; the radio may have "
             "refused that rate, or its link is too slow; choose another --rate",
             radio->stream.rate_hz * oldest->end_s / elapsed_s, radio->stream.rate_hz);
}

static bool clock_is_synchronised(void)
{
    struct timex query = {0};
    int state = adjtimex(&query);
    return state >= 0 && state != TIME_ERROR;
}

static void take_first_block(struct radio *radio, const struct ring_block *oldest,
                             struct source_block *block)
{
    struct stream stream = capture_stream(radio->capture);
    if (stream.rate_hz != radio->stream.rate_hz || stream.center_hz != radio->stream.center_hz ||
        stream.center_uncertainty_hz != radio->stream.center_uncertainty_hz)
        block->new_stream = &radio->stream;
    radio->stream = stream;
    radio->run.first_lag_s = lag_of(oldest);
}

static void take_block(struct radio *radio, const struct ring_block *oldest, double lost_s,
                       struct source_block *block)
{
    if (!radio->run.clock.started)
        take_first_block(radio, oldest, block);
    radio->last_sample_s =
        sample_clock_advance(&radio->run.clock, oldest->end_s, lag_of(oldest), lost_s);
    check_rate(radio, oldest);
    mark_gap(oldest, lost_s, block);
    block->samples = oldest->bytes;
    block->count = oldest->size / sample_size(radio->stream.format);
    block->behind = !oldest->ahead && ring_fullness(radio->ring) > BEHIND_FULLNESS;

    /* Counting back from now follows any step of the system clock. */
    double age_s =
        monotonic_s() - radio->last_sample_s + (double)block->count / radio->stream.rate_hz;
    block->time_us = utc_now() - llround(age_s * US_PER_SECOND);
    block->clock_unsynchronised = !clock_is_synchronised();
    radio->holds_block = true;
    radio->away = false;
    radio->run.empty_reads = 0;
}

enum source_result radio_read(void *source, struct source_block *block, struct error *error)
{
    struct radio *radio = source;
    if (radio->holds_block)
        ring_pop(radio->ring);
    radio->holds_block = false;

    struct ring_block oldest;
    double lost_s;
    if (!ring_peek(radio->ring, 0, &oldest, SOURCE_WAIT_MS))
        watch_silence(radio);
    else if (find_loss(radio, &oldest, &lost_s))
        take_block(radio, &oldest, lost_s, block);
    capture_say_notes(radio->capture, radio->notes);
    if (!radio->away)
        return SOURCE_FLOWING;
    block->lost_s = monotonic_s() - radio->last_sample_s;
    *error = radio->reason;
    return SOURCE_AWAY;
}
