/* Writes the commented settings file. */
#include "rxd/settings/sample.h"

#include <ctype.h>
#include <math.h>
#include <string.h>

#include "rxd/base/help.h"
#include "rxd/base/number.h"
#include "rxd/base/text.h"
#include "rxd/settings/settings.h"

enum {
    KEYS_MAX = 256
};

static const char introduction[] =
    "# Settings for rx406d, and for the commands of rx406 that take --config.\n"
    "#\n"
    "# To change a setting, remove the # before its name. Each is shown with its\n"
    "# default or, where it has none, with an example. Options win over this file.\n"
    "# Check it with: rx406d --check-config --config FILE\n";

/* The length of "group." at the start of a key, or 0. */
static size_t group_length(const struct option_row *row)
{
    const char *dot = strchr(row->key, '.');
    return dot ? (size_t)(dot + 1 - row->key) : 0;
}

static bool in_same_group(const struct option_row *a, const struct option_row *b)
{
    return group_length(a) == group_length(b) && strncmp(a->key, b->key, group_length(a)) == 0;
}

static void describe(const struct option_row *row, char *text, size_t size)
{
    help_describe(row, text, size);
    text[0] = (char)toupper((unsigned char)text[0]);
    text_append(text, size, ".");
    if (row->type == OPTION_CHOICE) {
        char choices[256];
        option_list_choices(row, ", ", choices, sizeof choices);
        text_append(text, size, " Choices: %s.", choices);
    }
    if (row->min != row->max && isfinite(row->max))
        text_append(text, size, " From %.12g to %.12g.", row->min, row->max);
    if (row->name)
        text_append(text, size, " Option: --%s.", row->name);
}

static const char *shown_value(const struct option_row *row)
{
    if (row->preset || row->example)
        return row->preset ? row->preset : row->example;
    if (row->type == OPTION_CHOICE)
        return row->choices[row->choices[0][0] == '\0'];
    return row->type == OPTION_FLAG ? "false" : "";
}

static void write_setting(FILE *out, const struct option_row *row)
{
    const char *comment = group_length(row) > 0 ? "    # " : "# ";
    char text[1024];
    describe(row, text, sizeof text);
    (void)fputs(comment, out);
    help_wrap(out, (int)strlen(comment), comment, text);

    const char *value = shown_value(row);
    double number = 0;
    struct error ignored;
    bool is_text = row->type == OPTION_TEXT || row->type == OPTION_PATH;
    bool bare = row->type == OPTION_FLAG || (row->repeats && strchr("[(", value[0]) && value[0]) ||
                (!is_text && parse_number(value, &number, &ignored));
    (void)fprintf(out, "%.*s%s = %s%s%s;\n", (int)strlen(comment) - 1, comment,
                  row->key + group_length(row), bare ? "" : "\"", value, bare ? "" : "\"");
}

/* Writes the rows that are in the same group as `like`, and strikes them from the list. */
static void write_group(FILE *out, const struct option_row *like, const struct option_row **rows,
                        size_t count)
{
    int length = (int)group_length(like);
    const char *separator = length > 0 ? "" : "\n";
    if (length > 0)
        (void)fprintf(out, "\n%.*s = {\n", length - 1, like->key);
    for (size_t i = 0; i < count; i++) {
        if (!rows[i] || !in_same_group(rows[i], like))
            continue;
        (void)fputs(separator, out);
        write_setting(out, rows[i]);
        separator = "\n";
        rows[i] = NULL;
    }
    if (length > 0)
        (void)fputs("};\n", out);
}

void settings_write_sample(FILE *out)
{
    struct settings settings;
    struct command_line command = {0};
    const struct option_row *rows[KEYS_MAX];
    size_t count = 0;
    settings_attach(&settings, SETTINGS_ALL, &command);
    for (const struct option_set *set = command.sets; set->group; set++)
        for (const struct option_row *row = set->group->rows; row->help; row++)
            if (row->key && count < KEYS_MAX)
                rows[count++] = row;

    (void)fputs(introduction, out);
    write_group(out, &(struct option_row){.key = ""}, rows, count);
    for (size_t i = 0; i < count; i++)
        if (rows[i])
            write_group(out, rows[i], rows, count);
}
