/*
 * Reads names such as these:
 *   g001_406.04M_1024k.cu8                          rtl_433
 *   gqrx_20260102_030405_406000000_1024000_fc.raw   gqrx
 *   baseband_406000000Hz_03-04-05_02-01-2026.wav    SDR++
 *   SDRSharp_20260102_030405Z_406000000Hz_IQ.wav    SDR#, and much the same HDSDR and SDRplay's
 *   base_2026-01-02T03_04_05_678.wav                SDRangel
 */
#include "rxd/recording/name.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#define ORIGIN "the file's name"

/* Anything lower is a rate or a bandwidth, as in speech_48kHz.wav. */
#define MIN_CENTER_HZ 1e6

static const struct {
    const char *ending;
    enum sample_format format;
} endings[] = {
    {".cu8", SAMPLES_CU8},   {".data", SAMPLES_CU8},       {".complex16u", SAMPLES_CU8},
    {".cs8", SAMPLES_CS8},   {".complex16s", SAMPLES_CS8}, {".c8", SAMPLES_CS8},
    {".cs16", SAMPLES_CS16}, {".c16", SAMPLES_CS16},       {".complex32s", SAMPLES_CS16},
    {".cf32", SAMPLES_CF32}, {".cfile", SAMPLES_CF32},     {".complex", SAMPLES_CF32},
    {".fc32", SAMPLES_CF32}, {"_fc.raw", SAMPLES_CF32},    {"_fc.sigmf-data", SAMPLES_CF32},
};

/* As in rtl_433, a bare M is always the centre and a bare k always the rate. */
static const struct unit {
    const char *name;
    double hz;
    bool is_rate;
} units[] = {
    {"k", 1e3, true},    {"sps", 1, true},    {"ksps", 1e3, true},
    {"Msps", 1e6, true}, {"M", 1e6, false},   {"Hz", 1, false},
    {"kHz", 1e3, false}, {"MHz", 1e6, false}, {"GHz", 1e9, false},
};

/* Y, M, D, h, m, s and f stand for digits, and ? for any separator. */
static const struct {
    const char *pattern;
    bool is_local;
} time_patterns[] = {
    {"gqrx?YYYYMMDD?hhmmss", false},    {"YYYYMMDD?hhmmssZ", false},
    {"YYYY-MM-DDThh?mm?ss?fff", false}, {"YYYY-MM-DD?hh?mm?ssZ", false},
    {"YYYYMMDD?hhmmss", true},          {"hh-mm-ss?DD-MM-YYYY", true},
};

const char *name_base(const char *path)
{
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

const char *name_extension(const char *path)
{
    const char *dot = strrchr(name_base(path), '.');
    return dot ? dot + 1 : path + strlen(path);
}

bool name_has_extension(const char *path, const char *extension)
{
    return strcasecmp(name_extension(path), extension) == 0;
}

bool recording_format_of_name(const char *path, enum sample_format *format)
{
    size_t length = strlen(path);
    for (size_t i = 0; i < sizeof endings / sizeof *endings; i++) {
        size_t size = strlen(endings[i].ending);
        if (length >= size && strcasecmp(path + length - size, endings[i].ending) == 0) {
            *format = endings[i].format;
            return true;
        }
    }
    return false;
}

static bool is_digit(char c)
{
    return isdigit((unsigned char)c);
}

static bool is_in_word(char c)
{
    return isalnum((unsigned char)c);
}

static bool starts_with_word(const char *text, const char *word)
{
    return strncasecmp(text, word, strlen(word)) == 0 && !is_in_word(text[strlen(word)]);
}

/* The start of the next word after `text`, or the end of the name. */
static const char *next_word(const char *text)
{
    while (is_in_word(*text))
        text++;
    while (*text && !is_in_word(*text))
        text++;
    return text;
}

static bool has_word(const char *name, const char *word)
{
    for (const char *at = name; *at; at = next_word(at))
        if (starts_with_word(at, word))
            return true;
    return false;
}

/* Reads a number with an optional fraction as `*digits` over `*divisor`, which keeps it exact. */
static const char *read_decimal(const char *text, double *digits, double *divisor)
{
    *digits = 0;
    *divisor = 1;
    for (; is_digit(*text); text++)
        *digits = *digits * 10 + (*text - '0');
    if ((*text == '.' || *text == ',') && is_digit(text[1])) {
        for (text++; is_digit(*text); text++) {
            *digits = *digits * 10 + (*text - '0');
            *divisor *= 10;
        }
    }
    return text;
}

static const struct unit *find_unit(const char *text)
{
    for (size_t i = 0; i < sizeof units / sizeof *units; i++)
        if (starts_with_word(text, units[i].name))
            return &units[i];
    return NULL;
}

/* Offers the one rate, or the one centre, in the name. Two that differ are no answer. */
static void read_figure(const char *name, bool is_rate, struct fact *fact, struct notes notes)
{
    struct fact found = {NAN, NULL};
    for (const char *at = name; *at && isnan(fact->value); at = next_word(at)) {
        double digits;
        double divisor;
        const char *end = is_digit(*at) ? read_decimal(at, &digits, &divisor) : NULL;
        const struct unit *unit = end ? find_unit(end) : NULL;
        if (!unit)
            continue;
        at = end;
        double hz = digits * unit->hz / divisor;
        if (unit->is_rate != is_rate || (!is_rate && hz < MIN_CENTER_HZ))
            continue;
        if (!isnan(found.value) && found.value != hz) {
            note(notes, "the name gives two %s, %.10g and %.10g Hz, so neither is used",
                 is_rate ? "rates" : "centres (a bare M is never a rate)", found.value, hz);
            return;
        }
        bool coarse = !is_rate && unit->hz / divisor >= 1e3;
        found = (struct fact){hz, coarse ? ORIGIN ", which may be rounded" : ORIGIN};
    }
    fact_offer(fact, found.value, found.origin);
}

/* The last two numbers before "_fc" are the centre and the rate. */
static void read_gqrx_figures(const char *name, struct layout *layout)
{
    for (const char *at = name; *at; at = next_word(at)) {
        const char *rate = next_word(at);
        if (is_digit(*at) && is_digit(*rate) && starts_with_word(next_word(rate), "fc")) {
            char *center_end;
            char *rate_end;
            double center_hz = (double)strtoull(at, &center_end, 10);
            double rate_hz = (double)strtoull(rate, &rate_end, 10);
            if (*center_end == '_' && *rate_end == '_') {
                fact_offer(&layout->center_hz, center_hz, ORIGIN);
                fact_offer(&layout->rate_hz, rate_hz, ORIGIN);
            }
        }
    }
}

static bool match_time(const char *text, const char *pattern, struct civil_time *time,
                       int *millisecond)
{
    static const char letters[] = "YMDhmsf";
    *time = (struct civil_time){0};
    *millisecond = 0;
    int *fields[] = {&time->year,   &time->month,  &time->day, &time->hour,
                     &time->minute, &time->second, millisecond};
    for (; *pattern; pattern++, text++) {
        const char *letter = strchr(letters, *pattern);
        bool wants_digit = letter != NULL;
        bool is_literal = !wants_digit && *pattern != '?';
        if (!*text || is_digit(*text) != wants_digit ||
            (is_literal && strncasecmp(text, pattern, 1) != 0))
            return false;
        if (wants_digit)
            *fields[letter - letters] = *fields[letter - letters] * 10 + (*text - '0');
    }
    return !is_in_word(*text);
}

static void read_time(const char *name, struct layout *layout)
{
    struct layout named;
    layout_init(&named);
    struct civil_time time;
    int millisecond;
    for (size_t i = 0; i < sizeof time_patterns / sizeof *time_patterns; i++)
        for (const char *at = name; *at; at = next_word(at))
            if (match_time(at, time_patterns[i].pattern, &time, &millisecond))
                layout_offer_start(&named, time, millisecond, time_patterns[i].is_local, ORIGIN);
    if (named.start_us == TIME_UNKNOWN)
        return;
    /* A name in UTC beats a header in local time. */
    if (layout->start_us == TIME_UNKNOWN || (layout->start_is_local && !named.start_is_local)) {
        layout->start_us = named.start_us;
        layout->start_origin = named.start_origin;
        layout->start_is_local = named.start_is_local;
    }
}

static enum content content_of(const char *name)
{
    if (has_word(name, "IQ") || strcasestr(name, "_RF.") || starts_with_word(name, "baseband"))
        return CONTENT_IQ;
    if (strcasestr(name, "_AF.") || strncasecmp(name, "audio_", strlen("audio_")) == 0)
        return CONTENT_AUDIO;
    return CONTENT_UNKNOWN;
}

void name_read(const char *path, struct layout *layout, struct notes notes)
{
    const char *name = name_base(path);
    enum sample_format format;
    if (layout->encoding.type == NUMBER_UNKNOWN && recording_format_of_name(name, &format)) {
        layout->encoding = encoding_of_format(format);
        layout->numbers_per_frame = 2;
        layout->content = CONTENT_IQ;
    }
    if (layout->content == CONTENT_UNKNOWN && layout->encoding.type != NUMBER_UNKNOWN)
        layout->content = content_of(name);
    read_gqrx_figures(name, layout);
    read_figure(name, true, &layout->rate_hz, notes);
    read_figure(name, false, &layout->center_hz, notes);
    read_time(name, layout);
}
