/* The options that name the channel and tighten limits. */
#include <string.h>

#include "rxd/base/number.h"
#include "rxd/base/text.h"
#include "rxd/judge/channel.h"
#include "rxd/settings/settings.h"

static bool parse_channel(const char *text, void *field, struct error *error)
{
    return channel_parse(text, field, error);
}

static bool parse_end(const char *key, char *text, double *value, struct error *error)
{
    int line = line_find(key);
    *value = NAN;
    text = text_trim(text);
    if (!text[0] || line < 0)
        return true;
    if (strcmp(line_info(line)->unit, "Hz") == 0)
        return parse_frequency(text, value, error);
    return parse_number(text, value, error);
}

static bool parse_limit(const char *text, void *config, struct error *error)
{
    char copy[128];
    bool fits = text_copy(copy, sizeof copy, text);
    char *min = strchr(copy, '=');
    char *max = min ? strchr(min, ':') : NULL;
    if (!fits || !max)
        return fail(error,
                    "\"%.60s\" is no limit; write KEY=MIN:MAX, such as rise_time_us=100:200 "
                    "or symmetry=:0.02",
                    text);
    *min++ = '\0';
    *max++ = '\0';
    const char *key = text_trim(copy);
    struct limit limit;
    return parse_end(key, min, &limit.min, error) && parse_end(key, max, &limit.max, error) &&
           judge_tighten(config, key, limit, error);
}

static void preset(void *config)
{
    *(struct judge_config *)config = (struct judge_config){0};
}

static const char *const senses[] = {
    [INVERTED_SENSE_AUTO] = "auto",
    [INVERTED_SENSE_FAIL] = "fail",
    [INVERTED_SENSE_IGNORE] = "ignore",
    NULL,
};

static const struct option_row rows[] = {
    {.name = "channel",
     .key = "judge.channel",
     .type = OPTION_CUSTOM,
     OPTION_FIELD(struct judge_config, channel_hz),
     .parse = parse_channel,
     .example = "406.040M",
     .argument = "CHANNEL",
     .help = "the channel that the beacon should be on, as a letter or a frequency; otherwise the "
             "nearest"},
    {.name = "limit",
     .key = "judge.limits",
     .type = OPTION_CUSTOM,
     .repeats = true,
     .parse = parse_limit,
     .example = "rise_time_us=100:200",
     .argument = "KEY=MIN:MAX",
     .help = "tighten the limit of a measurement or result; either end may be left out"},
    {.name = "inverted-sense",
     .key = "judge.inverted_sense",
     .type = OPTION_CHOICE,
     OPTION_FIELD(struct judge_config, inverted_sense),
     .choices = senses,
     .preset = "auto",
     .help = "whether inverted modulation fails a burst; auto fails it except in a recording, "
             "whose I and Q may be swapped"},
    {0},
};

const struct option_group judge_options = {.title = "Verdicts", .rows = rows, .preset = preset};
