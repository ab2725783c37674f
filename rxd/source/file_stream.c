/* Decides a recording's format, rate, centre and start. Whatever is inferred is also said. */
#include "rxd/source/file_stream.h"

#include <math.h>
#include <string.h>

#include "rxd/base/text.h"
#include "rxd/recording/name.h"
#include "rxd/source/converter.h"
#include "rxd/source/stereo.h"

static const enum sample_format formats[] = {
    [SOURCE_FORMAT_CU8] = SAMPLES_CU8,     [SOURCE_FORMAT_CS8] = SAMPLES_CS8,
    [SOURCE_FORMAT_CS16] = SAMPLES_CS16,   [SOURCE_FORMAT_CF32] = SAMPLES_CF32,
    [SOURCE_FORMAT_AUDIO] = SAMPLES_AUDIO,
};

static bool take_as_audio(const char *name, struct layout *layout, struct notes notes,
                          struct error *error)
{
    if (layout->encoding.type == NUMBER_UNKNOWN) {
        note(notes, "%s has no header, so it is read as 16-bit sound in one channel", name);
        layout->encoding = encoding_of_format(SAMPLES_AUDIO);
        layout->numbers_per_frame = 1;
    } else if (layout->content == CONTENT_IQ && !layout->encoding_is_certain) {
        return fail(error, "%s holds I/Q samples, not sound; leave out --format audio", name);
    }
    layout->content = CONTENT_AUDIO;
    return true;
}

static bool take_as_iq(const char *name, enum sample_format format, struct layout *layout,
                       struct notes notes, struct error *error)
{
    struct encoding given = encoding_of_format(format);
    if (layout->encoding_is_certain && layout->numbers_per_frame < 2)
        return fail(error, "%s has one channel, so it cannot be I/Q; leave out --format", name);
    if (layout->encoding_is_certain && layout->encoding.type != given.type)
        note(notes, "reading I/Q of the kind that the header gives, not that of --format");
    if (!layout->encoding_is_certain && layout->encoding.type != given.type)
        layout->encoding = given;
    if (!layout->encoding_is_certain && layout->content != CONTENT_IQ)
        layout->numbers_per_frame = 2;
    layout->content = CONTENT_IQ;
    return true;
}

static bool settle_format(const char *name, enum source_format format, struct layout *layout,
                          struct notes notes, struct error *error)
{
    if (format == SOURCE_FORMAT_AUDIO)
        return take_as_audio(name, layout, notes, error);
    if (format != SOURCE_FORMAT_AUTO)
        return take_as_iq(name, formats[format], layout, notes, error);
    if (layout->encoding.type != NUMBER_UNKNOWN)
        return true;
    return fail(
        error, "cannot tell the format of %s; %sgive --format cu8, cs8, cs16, cf32 or audio%s",
        name, name_has_extension(name, "sigmf-data") ? "put its .sigmf-meta beside it, or " : "",
        isnan(layout->rate_hz.value) ? ", and the sample rate with --rate (-s)" : "");
}

static void infer_real_content(struct layout *layout, struct notes notes)
{
    if (isnan(layout->center_hz.value) && layout->rate_hz.value <= STREAM_MAX_AUDIO_RATE_HZ) {
        layout->content = CONTENT_AUDIO;
        note(notes, "real samples with no frequency are taken as an FM receiver's sound; if they "
                    "are radio, give the frequency that 0 Hz stands for with --center (-f)");
    } else {
        note(notes, "real samples are taken as radio, with the centre at 0 Hz; if they are an FM "
                    "receiver's sound, give --format audio");
    }
}

static void infer_content(struct container *container, struct notes notes)
{
    struct layout *layout = &container->layout;
    if (layout->content == CONTENT_REAL) {
        infer_real_content(layout, notes);
    } else if (layout->numbers_per_frame == 1) {
        layout->content = CONTENT_AUDIO;
    } else if (layout->rate_hz.value > STREAM_MAX_AUDIO_RATE_HZ) {
        layout->content = CONTENT_IQ;
    } else if (layout->content == CONTENT_AUDIO) {
        note(notes, "by its name this is an FM receiver's sound; if it is I/Q, give --format cs16");
    } else if (layout->content == CONTENT_UNKNOWN) {
        bool is_audio = layout->rate_hz.value < STREAM_MIN_RATE_HZ ||
                        stereo_is_one_sound(container->input, layout);
        layout->content = is_audio ? CONTENT_AUDIO : CONTENT_IQ;
        if (is_audio)
            note(notes, "the channels are taken as an FM receiver's sound; if they are I/Q, give "
                        "--format cs16");
        else if (isnan(layout->center_hz.value))
            note(notes, "the channels differ, so they are taken as I/Q; if they are an FM "
                        "receiver's sound, give --format audio");
    }
}

static bool check_rate(const char *name, const struct layout *layout, struct error *error)
{
    bool is_audio = layout->content == CONTENT_AUDIO;
    double lowest = is_audio ? STREAM_MIN_AUDIO_RATE_HZ : STREAM_MIN_RATE_HZ;
    double highest = is_audio ? STREAM_MAX_AUDIO_RATE_HZ : STREAM_MAX_RATE_HZ;
    if (layout->rate_hz.value >= lowest && layout->rate_hz.value <= highest)
        return true;
    return fail(error,
                "%s has %.10g samples a second by %s, but %s needs %.0f to %.0f; give the "
                "right rate with --rate (-s), or resample it",
                name, layout->rate_hz.value, layout->rate_hz.origin, is_audio ? "sound" : "I/Q",
                lowest, highest);
}

/* Counts back from the first capture segment that is dated, which is nearly always the first. */
static void date_by_segments(struct layout *layout)
{
    for (size_t i = 0; i < layout->segment_count; i++) {
        const struct segment *segment = &layout->segments[i];
        if (segment->time_us != TIME_UNKNOWN) {
            double before_s = (double)segment->first_frame / layout->rate_hz.value;
            layout->start_us = segment->time_us - llround(before_s * US_PER_SECOND);
            layout->start_origin = "the SigMF metadata";
            layout->start_is_local = false;
            return;
        }
    }
}

static void tell_origins(const struct layout *layout, const struct source_config *config,
                         struct notes notes)
{
    char text[384] = "";
    if (isnan(config->rate_hz))
        text_append(text, sizeof text, "; rate %.10g S/s from %s", layout->rate_hz.value,
                    layout->rate_hz.origin);
    if (isnan(config->center_hz) && !isnan(layout->center_hz.value))
        text_append(text, sizeof text, "; centre %.10g MHz from %s", layout->center_hz.value / 1e6,
                    layout->center_hz.origin);
    char time[UTC_TEXT_SIZE];
    bool dated = config->start_us == TIME_UNKNOWN && layout->start_us != TIME_UNKNOWN;
    if (dated)
        text_append(text, sizeof text, "; start %s from %s", utc_format(layout->start_us, time),
                    layout->start_origin);
    if (*text)
        note(notes, "%s", text + strlen("; "));
    if (dated && layout->start_is_local)
        note(notes, "the start has no time zone, so this computer's is assumed; if that is wrong, "
                    "give --start-time");
    if (isnan(layout->center_hz.value) && layout->content != CONTENT_AUDIO)
        note(notes, "the centre frequency is not known, so bursts get an offset but no frequency; "
                    "give it with --center (-f)");
}

bool file_stream_settle(struct container *container, const struct source_config *config,
                        struct notes notes, struct stream *stream, struct error *error)
{
    struct layout *layout = &container->layout;
    const char *name = container->input->name;
    if (!isnan(config->rate_hz))
        layout->rate_hz = (struct fact){config->rate_hz, "--rate"};
    if (!isnan(config->center_hz))
        layout->center_hz = (struct fact){config->center_hz, "--center"};
    if (!settle_format(name, config->format, layout, notes, error))
        return false;
    if (isnan(layout->rate_hz.value))
        return fail(error,
                    "cannot tell the sample rate of %s; give it with --rate (-s), "
                    "such as -s 1024k",
                    name);
    if (config->format == SOURCE_FORMAT_AUTO)
        infer_content(container, notes);
    if (!check_rate(name, layout, error))
        return false;
    if (layout->content == CONTENT_IQ && layout->numbers_per_frame > 2)
        note(notes, "%s has several I/Q channels; only the first is read", name);
    if (layout->content == CONTENT_AUDIO)
        layout->center_hz.value = NAN; /* sound does not show where the carrier was */
    date_by_segments(layout);
    tell_origins(layout, config, notes);
    *stream = (struct stream){.format = converter_format(layout),
                              .rate_hz = layout->rate_hz.value,
                              .center_hz = layout->center_hz.value,
                              .start_us = layout->start_us,
                              .replayed = true};
    return true;
}
