/*
 * Options as data. One table of rows drives the command line, the settings file and --help:
 *
 *     static const struct option_row rows[] = {
 *         {.name = "rate", .letter = 's', .key = "source.rate", .type = OPTION_FREQUENCY,
 *          OPTION_FIELD(struct source_config, rate_hz), .min = 16e3, .max = 20e6,
 *          .help = "samples a second"},
 *         {0},
 *     };
 *     const struct option_group source_options = {.title = "Source", .rows = rows};
 */
#pragma once

#include <stddef.h>

#include "rxd/base/error.h"

/* Each type with its field's C type, and what the field holds when it is neither set nor preset. */
enum option_type {
    OPTION_FLAG,      /* bool; false. Takes no argument, but --flag=no undoes a setting */
    OPTION_INTEGER,   /* int or int64_t; 0 */
    OPTION_NUMBER,    /* double; NaN */
    OPTION_FREQUENCY, /* double, in Hz; NaN */
    OPTION_DURATION,  /* double, in seconds; NaN */
    OPTION_TIME,      /* int64_t, by utc_parse(); TIME_UNKNOWN */
    OPTION_END_TIME,  /* int64_t, by utc_parse_end(); TIME_UNKNOWN */
    OPTION_TEXT,      /* char[], one line of UTF-8; empty */
    OPTION_PATH,      /* char[], any bytes; empty */
    OPTION_CHOICE,    /* enum or int, the index into `choices`; 0 */
    OPTION_CUSTOM,    /* whatever `parse` fills; zeros */
};

#define OPTION_FIELD(config_type, member)                                                          \
    .offset = offsetof(config_type, member), .size = sizeof(((config_type *)0)->member)

struct option_row {
    const char *name; /* the long option, without dashes; NULL if only the settings file has it */
    const char *key;  /* in the settings file, "key" or "group.key"; NULL if only an option */
    char letter;      /* the short option, or 0 */
    bool repeats;     /* OPTION_CUSTOM: the file may give a list, and `parse` sees each element */
    enum option_type type;
    size_t offset; /* of the field in the group's configuration */
    size_t size;
    double min; /* the range of a number, ends included; unchecked if both are 0 */
    double max;
    const char *const *choices; /* ends with NULL; an empty string is a value that has no name */
    /* OPTION_CUSTOM. Without OPTION_FIELD, `field` is the whole configuration. */
    bool (*parse)(const char *text, void *field, struct error *error);
    const char *preset;   /* the default, as a user would type it; or NULL */
    const char *example;  /* shown in the sample settings file where there is no preset */
    const char *argument; /* its name in --help, such as "HOST:PORT"; NULL for the type's own */
    const char *help;     /* a phrase in lower case, with no full stop and without the default */
};

struct option_group {
    const char *title;             /* its heading in --help, such as "Source" */
    const struct option_row *rows; /* ends with {0} */
    /* Optional: sets the defaults that a row's `preset` cannot. */
    void (*preset)(void *config);
    /* Optional: refuses values that do not go together. It must change nothing outside. */
    bool (*check)(const void *config, struct error *error);
};

/* A group and the configuration that it fills. A list of these ends with {0}. */
struct option_set {
    const struct option_group *group;
    void *config;
    bool file_only; /* the settings file may hold its keys, but the command has no use for them */
};

/* Gives every row's field its default. Fields that have no row are left as they are. */
void options_preset(const struct option_group *group, void *config);

/* Sets one field from text. The message names the value; the caller adds where it came from. */
bool option_assign(const struct option_row *row, void *config, const char *text,
                   struct error *error);

/* Writes the named choices of a row, with `separator` between them. */
void option_list_choices(const struct option_row *row, const char *separator, char *text,
                         size_t size);
