/* Lays out --help. */
#include "rxd/base/help.h"

#include <string.h>

#include "rxd/base/text.h"

#define HELP_INDENT "                              "

enum {
    WIDTH = 80,
    HELP_COLUMN = sizeof HELP_INDENT - 1,
};

static const char *const argument_names[] = {
    [OPTION_INTEGER] = "N",    [OPTION_NUMBER] = "NUMBER",     [OPTION_FREQUENCY] = "HZ",
    [OPTION_TIME] = "TIME",    [OPTION_DURATION] = "DURATION", [OPTION_END_TIME] = "TIME",
    [OPTION_TEXT] = "TEXT",    [OPTION_PATH] = "FILE",         [OPTION_CHOICE] = NULL,
    [OPTION_CUSTOM] = "VALUE",
};

void help_wrap(FILE *out, int column, const char *indent, const char *text)
{
    for (bool line_empty = true; *text != '\0';) {
        int length = (int)strcspn(text, " \n");
        if (*text == '\n' || (!line_empty && column + 1 + length >= WIDTH)) {
            column = fprintf(out, "\n%s", indent) - 1;
            line_empty = true;
        }
        if (length > 0) {
            column += fprintf(out, "%s%.*s", line_empty ? "" : " ", length, text);
            line_empty = false;
        }
        text += length > 0 ? length : 1;
    }
    (void)fputc('\n', out);
}

void help_describe(const struct option_row *row, char *text, size_t size)
{
    text_copy(text, size, row->help);
    if (row->preset && row->preset[0] != '\0' && row->type != OPTION_FLAG)
        text_append(text, size, " (default %s)", row->preset);
}

static void print_row(FILE *out, const struct option_row *row)
{
    char text[1024];
    const char *argument = row->argument ? row->argument : argument_names[row->type];
    if (!argument && row->type == OPTION_CHOICE) {
        option_list_choices(row, "|", text, sizeof text);
        argument = text;
    }
    int column = row->letter ? fprintf(out, "  -%c, --%s", row->letter, row->name)
                             : fprintf(out, "      --%s", row->name);
    if (argument)
        column += fprintf(out, " %s", argument);
    if (column + 2 > HELP_COLUMN)
        (void)fputs("\n" HELP_INDENT, out);
    else
        (void)fprintf(out, "%*s", HELP_COLUMN - column, "");
    help_describe(row, text, sizeof text);
    help_wrap(out, HELP_COLUMN, HELP_INDENT, text);
}

static void print_group(FILE *out, const struct option_group *group)
{
    bool titled = false;
    for (const struct option_row *row = group->rows; row->help; row++) {
        if (!row->name)
            continue;
        if (!titled)
            (void)fprintf(out, "\n%s:\n", group->title ? group->title : "Options");
        titled = true;
        print_row(out, row);
    }
}

static void print_lines(FILE *out, const char *first, const char *others, const char *name,
                        const char *lines)
{
    for (const char *lead = first; *lines != '\0'; lead = others) {
        int length = (int)strcspn(lines, "\n");
        (void)fprintf(out, "%s%s %.*s\n", lead, name, length, lines);
        lines += length + (lines[length] == '\n');
    }
}

const char *help_usage(const struct command_line *command)
{
    return command->usage ? command->usage : "[OPTION]...";
}

void help_print(FILE *out, const struct command_line *command, const struct option_group *general)
{
    print_lines(out, "Usage: ", "   or: ", command->name, help_usage(command));
    (void)fputc('\n', out);
    help_wrap(out, 0, "", command->about);
    for (const struct option_set *set = command->sets; set->group; set++)
        if (!set->file_only)
            print_group(out, set->group);
    print_group(out, general);
    if (command->examples) {
        (void)fputs("\nExamples:\n", out);
        print_lines(out, " ", " ", "", command->examples);
    }
}
