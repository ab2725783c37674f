/* The source that plays a recording or a pipe, as fast as the pipeline takes it. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "rxd/recording/headers.h"
#include "rxd/source/converter.h"
#include "rxd/source/file_stream.h"
#include "rxd/source/source.h"

/* A capture segment's time may be this far out before samples are taken to be missing. */
#define SEGMENT_TIME_TOLERANCE_S 0.01

/* Gaps that add up to more, some three years, are taken to be of unknown length. */
#define MAX_LOST_S 1e8

enum {
    BLOCK_BYTES = 128 << 10, /* stays in the cache between the read and the tuner */
};

struct file {
    struct source_config config;
    struct notes notes;
    struct container container;
    struct converter *converter;
    struct stream stream;
    int64_t time_shift_us; /* what --start-time adds to the times in the file */
    double lost_s;
    bool any_read;

    /* In the current recording: */
    uint64_t data_start;
    uint64_t frames_read;
    size_t next_segment;
    int64_t expected_us; /* UTC of frame 0, were nothing missing since the last dated segment */
};

static size_t frame_size(const struct layout *layout)
{
    return layout->numbers_per_frame * encoding_size(layout->encoding);
}

static uint64_t bytes_left(const struct file *file)
{
    uint64_t data_bytes = file->container.layout.data_bytes;
    uint64_t done = file->container.input->position - file->data_start;
    if (data_bytes == LENGTH_UNKNOWN)
        return LENGTH_UNKNOWN;
    return data_bytes > done ? data_bytes - done : 0;
}

static bool begin_recording(struct file *file, struct error *error)
{
    if (!file_stream_settle(&file->container, &file->config, file->notes, &file->stream, error))
        return false;
    file->data_start = file->container.input->position;
    file->frames_read = 0;
    file->next_segment = 0;
    file->expected_us = file->stream.start_us;
    converter_destroy(file->converter);
    file->converter = converter_create(&file->container.layout);
    return file->converter || fail(error, "out of memory");
}

static void file_close(void *source)
{
    struct file *file = source;
    converter_destroy(file->converter);
    container_close(&file->container);
    free(file);
}

static void *file_open(const char *path, const struct source_config *config, struct notes notes,
                       struct stream *stream, struct error *error)
{
    struct file *file = calloc(1, sizeof *file);
    if (!file) {
        fail(error, "out of memory");
        return NULL;
    }
    file->config = *config;
    file->notes = notes;
    struct container_hints hints = {.format = config->format != SOURCE_FORMAT_AUTO};
    hints.format_and_rate =
        hints.format && config->format != SOURCE_FORMAT_AUDIO && !isnan(config->rate_hz);
    if (!container_open(&file->container, path, hints, notes, error) ||
        !begin_recording(file, error)) {
        file_close(file);
        return NULL;
    }
    *stream = file->stream;
    if (config->start_us != TIME_UNKNOWN) {
        if (stream->start_us != TIME_UNKNOWN)
            file->time_shift_us = config->start_us - stream->start_us;
        stream->start_us = config->start_us;
    }
    return file;
}

static bool is_roughly_dated(const struct segment *segment)
{
    return segment->time_us % US_PER_SECOND == 0;
}

/* How much is missing before a segment: by its index if it has one, else by its time. */
static double missing_s(const struct file *file, const struct segment *segment, double elapsed_s)
{
    const struct segment *before = segment - 1;
    if (!isnan(segment->global_index)) {
        /* SigMF: where the index is left out, it is the same as core:sample_start. */
        double earlier =
            isnan(before->global_index) ? 0 : before->global_index - (double)before->first_frame;
        return (segment->global_index - (double)segment->first_frame - earlier) /
               file->stream.rate_hz;
    }
    if (segment->time_us == TIME_UNKNOWN)
        return 0;
    double late_s = (double)(segment->time_us - file->expected_us) / US_PER_SECOND - elapsed_s;
    return fabs(late_s) >= (is_roughly_dated(segment) ? 1 : SEGMENT_TIME_TOLERANCE_S) ? late_s : 0;
}

static void enter_segment(struct file *file, struct source_block *block)
{
    const struct segment *segment = &file->container.layout.segments[file->next_segment];
    (void)input_skip(file->container.input, segment->header_bytes);
    if (file->next_segment++ == 0)
        return;
    double elapsed_s = (double)file->frames_read / file->stream.rate_hz;
    double lost_s = missing_s(file, segment, elapsed_s);
    block->gap = lost_s != 0;
    block->lost_s = lost_s > 0 && lost_s < MAX_LOST_S - file->lost_s ? lost_s : 0;
    file->lost_s += block->lost_s;
    if (segment->time_us != TIME_UNKNOWN && (block->gap || !is_roughly_dated(segment))) {
        block->time_us = segment->time_us + file->time_shift_us;
        file->expected_us = segment->time_us - llround(elapsed_s * US_PER_SECOND);
    } else if (file->expected_us != TIME_UNKNOWN) {
        file->expected_us += llround(block->lost_s * US_PER_SECOND);
    }
    bool retuned = !isnan(segment->center_hz) && segment->center_hz != file->stream.center_hz;
    if (retuned && isnan(file->config.center_hz) && file->stream.format != SAMPLES_AUDIO) {
        file->stream.center_hz = segment->center_hz;
        block->new_stream = &file->stream;
    }
}

static enum source_result next_recording(struct file *file, struct source_block *block,
                                         struct error *error)
{
    if (!container_next(&file->container, file->notes, error) || !begin_recording(file, error))
        return SOURCE_FAILED;
    if (file->stream.start_us != TIME_UNKNOWN)
        block->time_us = file->stream.start_us + file->time_shift_us;
    block->new_stream = &file->stream;
    block->unrelated = true;
    return SOURCE_FLOWING;
}

static enum source_result end_recording(struct file *file, struct source_block *block,
                                        struct error *error)
{
    struct input *input = file->container.input;
    const struct layout *layout = &file->container.layout;
    if (input->failure) {
        fail(error, "cannot read %s: %s", input->name, strerror(input->failure));
        return SOURCE_FAILED;
    }
    if (!file->any_read && !file->container.has_more) {
        fail(error, "%s holds no samples; check that the recording was made", input->name);
        return SOURCE_FAILED;
    }
    uint64_t left = bytes_left(file);
    /* A program that writes to a pipe cannot know the length, and gives a large one. */
    bool length_counts = input->size != LENGTH_UNKNOWN || input->decoder.read;
    if (left != LENGTH_UNKNOWN && left > input->available && length_counts)
        note(file->notes, "%s is cut short: it holds %.3f s, but its header says %.3f s",
             input->name, (double)file->frames_read / file->stream.rate_hz,
             (double)layout->data_bytes / (double)frame_size(layout) / file->stream.rate_hz);
    else if (left > 0 && input->available > 0)
        note(file->notes,
             "%s ends in the middle of a sample; it was cut short, or its format is "
             "not the one assumed",
             input->name);
    return file->container.has_more ? next_recording(file, block, error) : SOURCE_ENDED;
}

/* A WAV's samples may run on past the length in its header. */
static void check_length(struct file *file)
{
    struct layout *layout = &file->container.layout;
    struct input *input = file->container.input;
    uint64_t left = bytes_left(file);
    if (!layout->length_is_doubtful || left >= frame_size(layout))
        return;
    layout->length_is_doubtful = false;
    if (wav_samples_end_after(input, (size_t)left))
        return;
    layout->data_bytes = LENGTH_UNKNOWN;
    note(file->notes,
         "the WAV header gives a length of %.3f s, but %s is longer; reading to the end",
         (double)file->frames_read / file->stream.rate_hz, input->name);
}

/* The frames that the next block may hold. */
static uint64_t frames_wanted(const struct file *file)
{
    const struct layout *layout = &file->container.layout;
    uint64_t left = bytes_left(file);
    uint64_t frames = (left < BLOCK_BYTES ? left : BLOCK_BYTES) / frame_size(layout);
    if (!converter_passes_untouched(layout) && frames > CONVERTER_MAX_FRAMES)
        frames = CONVERTER_MAX_FRAMES;
    if (file->next_segment < layout->segment_count) {
        uint64_t before = layout->segments[file->next_segment].first_frame - file->frames_read;
        frames = before < frames ? before : frames;
    }
    return frames;
}

static double progress(const struct file *file)
{
    const struct input *input = file->container.input;
    uint64_t size = input->decoder.read ? file->container.layout.data_bytes : input->size;
    return size == LENGTH_UNKNOWN ? NAN : fmin((double)input->position / (double)size, 1);
}

static enum source_result file_read(void *source, struct source_block *block, struct error *error)
{
    struct file *file = source;
    struct input *input = file->container.input;
    const struct layout *layout = &file->container.layout;
    block->progress = progress(file);
    if (file->next_segment < layout->segment_count &&
        layout->segments[file->next_segment].first_frame == file->frames_read) {
        enter_segment(file, block);
        return SOURCE_FLOWING;
    }
    check_length(file);
    size_t size = frame_size(layout);
    size_t wanted = (size_t)frames_wanted(file);
    input_fill(input, wanted > 0 ? wanted * size : size - 1, SOURCE_WAIT_MS);
    size_t frames = input->available / size < wanted ? input->available / size : wanted;
    if (frames == 0)
        return wanted == 0 || input->ended ? end_recording(file, block, error) : SOURCE_FLOWING;
    block->count = frames;
    block->samples = converter_run(file->converter, input->bytes, &block->count);
    (void)input_skip(input, frames * size);
    file->frames_read += frames;
    file->any_read = true;
    return SOURCE_FLOWING;
}

static bool file_check(const char *path, const struct source_config *config, struct error *error)
{
    (void)config;
    return *path || fail(error, "no file is named; write file:PATH, or file:- for standard input");
}

const struct source_driver file_driver = {
    .name = "file", .open = file_open, .read = file_read, .close = file_close, .check = file_check};
