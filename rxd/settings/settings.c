/* Joins the option groups. */
#include "rxd/settings/settings.h"

#include <assert.h>
#include <string.h>

static const struct member {
    enum settings_groups bit;
    const struct option_group *group;
    size_t offset;
} members[SETTINGS_GROUP_COUNT] = {
    {SETTINGS_SOURCE, &source_options, offsetof(struct settings, source)},
    {SETTINGS_PIPELINE, &pipeline_options, offsetof(struct settings, pipeline)},
    {SETTINGS_REFERENCE, &reference_options, offsetof(struct settings, reference)},
    {SETTINGS_JUDGE, &judge_options, offsetof(struct settings, judge)},
    {SETTINGS_LOG, &log_options, offsetof(struct settings, log)},
    {SETTINGS_HTTP, &http_options, offsetof(struct settings, http)},
    {SETTINGS_OUTPUT, &output_options, offsetof(struct settings, output)},
};

void settings_attach(struct settings *settings, unsigned groups, struct command_line *command)
{
    struct option_set *set = command->sets;
    while (set->group)
        set++;
    memset(settings, 0, sizeof *settings);
    for (int i = 0; i < SETTINGS_GROUP_COUNT; i++) {
        assert(set < command->sets + COMMAND_SETS_MAX);
        settings->groups[i] = *members[i].group;
        *set = (struct option_set){.group = &settings->groups[i],
                                   .config = (char *)settings + members[i].offset,
                                   .file_only = !(groups & members[i].bit)};
        options_preset(set->group, set->config);
        set++;
    }
    command->reads_settings = true;
}

void settings_check_with(struct settings *settings, enum settings_groups group,
                         bool (*check)(const void *config, struct error *error))
{
    for (int i = 0; i < SETTINGS_GROUP_COUNT; i++)
        if (members[i].bit == group)
            settings->groups[i].check = check;
}

bool settings_parse(struct settings *settings, unsigned groups, const struct command_line *command,
                    int argc, char **argv, struct arguments *arguments)
{
    struct command_line whole = *command;
    settings_attach(settings, groups, &whole);
    return command_line_parse(&whole, argc, argv, arguments);
}
