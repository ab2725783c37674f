/* The options that choose where samples come from. */
#include "rxd/settings/settings.h"

static const char *const formats[] = {
    [SOURCE_FORMAT_AUTO] = "",
    [SOURCE_FORMAT_CU8] = "cu8",
    [SOURCE_FORMAT_CS8] = "cs8",
    [SOURCE_FORMAT_CS16] = "cs16",
    [SOURCE_FORMAT_CF32] = "cf32",
    [SOURCE_FORMAT_AUDIO] = "audio",
    NULL,
};

static const struct option_row rows[] = {
    {.name = "source",
     .key = "source.spec",
     .type = OPTION_PATH,
     OPTION_FIELD(struct source_config, spec),
     .preset = "rtlsdr",
     .argument = "SPEC",
     .help = "where samples come from: rtlsdr, rtlsdr:SERIAL, rtltcp:HOST:PORT, soapy:ARGS, "
             "file:PATH (file:- is standard input), loopback, or none"},
    {.name = "format",
     .key = "source.format",
     .type = OPTION_CHOICE,
     OPTION_FIELD(struct source_config, format),
     .choices = formats,
     .example = "cu8",
     .help = "what a file holds, if it does not say; audio is an FM receiver's sound"},
    {.name = "rate",
     .letter = 's',
     .key = "source.rate",
     .type = OPTION_FREQUENCY,
     OPTION_FIELD(struct source_config, rate_hz),
     .min = STREAM_MIN_AUDIO_RATE_HZ,
     .max = STREAM_MAX_RATE_HZ,
     .example = "1024k",
     .help = "samples a second; otherwise 1024k for a radio, and what a file says"},
    {.name = "center",
     .letter = 'f',
     .key = "source.center",
     .type = OPTION_FREQUENCY,
     OPTION_FIELD(struct source_config, center_hz),
     .min = 1e3,
     .max = 100e9,
     .example = "405.922M",
     .help = "the centre frequency; otherwise 405.922M for a radio, and what a file says"},
    {.name = "gain",
     .letter = 'g',
     .key = "source.gain",
     .type = OPTION_NUMBER,
     OPTION_FIELD(struct source_config, gain_db),
     .min = -20,
     .max = 120,
     .example = "20",
     .argument = "DB",
     .help = "the radio's fixed gain in dB; otherwise about 20 for an RTL-SDR, and the middle of "
             "the range for other radios"},
    {.name = "start-time",
     .key = "source.start_time",
     .type = OPTION_TIME,
     OPTION_FIELD(struct source_config, start_us),
     .example = "2026-01-05T10:00:00Z",
     .help = "when a recording began, in RFC 3339; otherwise what the file says"},
    {0},
};

static bool check(const void *config, struct error *error)
{
    return source_config_check(config, error);
}

const struct option_group source_options = {.title = "Source", .rows = rows, .check = check};
