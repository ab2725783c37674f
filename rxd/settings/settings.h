/* Everything that a settings file can hold. One file serves the daemon and every command. */
#pragma once

#include "rxd/api/api.h"
#include "rxd/base/command_line.h"
#include "rxd/judge/judge.h"
#include "rxd/log/log.h"
#include "rxd/output/output.h"
#include "rxd/pipeline/pipeline.h"
#include "rxd/pipeline/reference.h"
#include "rxd/source/source.h"

enum {
    SETTINGS_GROUP_COUNT = 7
};

struct settings {
    struct source_config source;
    struct pipeline_config pipeline;
    struct reference_config reference;
    struct judge_config judge;
    struct log_config log;
    struct http_config http;
    struct output_config output;
    struct option_group groups[SETTINGS_GROUP_COUNT]; /* as this command uses them */
};

/* The rows for each member, in NAME_options.c. */
extern const struct option_group source_options;
extern const struct option_group pipeline_options;
extern const struct option_group reference_options;
extern const struct option_group judge_options;
extern const struct option_group log_options;
extern const struct option_group http_options;
extern const struct option_group output_options;

enum settings_groups {
    SETTINGS_SOURCE = 1 << 0,
    SETTINGS_PIPELINE = 1 << 1,
    SETTINGS_REFERENCE = 1 << 2,
    SETTINGS_JUDGE = 1 << 3,
    SETTINGS_LOG = 1 << 4,
    SETTINGS_HTTP = 1 << 5,
    SETTINGS_OUTPUT = 1 << 6,
    SETTINGS_SIGNAL = SETTINGS_SOURCE | SETTINGS_PIPELINE | SETTINGS_REFERENCE | SETTINGS_JUDGE,
    SETTINGS_ALL = SETTINGS_SIGNAL | SETTINGS_LOG | SETTINGS_HTTP | SETTINGS_OUTPUT,
};

/*
 * command_line_parse() for a command that takes -c FILE and the options of `groups`, after any
 * sets of its own. Every member of `settings` is filled, but only `groups` are checked.
 */
bool settings_parse(struct settings *settings, unsigned groups, const struct command_line *command,
                    int argc, char **argv, struct arguments *arguments);

/* Gives `settings` its defaults and adds its groups to the end of the command's sets. */
void settings_attach(struct settings *settings, unsigned groups, struct command_line *command);

/* Between settings_attach() and the parse, gives one group another check, or none. */
void settings_check_with(struct settings *settings, enum settings_groups group,
                         bool (*check)(const void *config, struct error *error));
