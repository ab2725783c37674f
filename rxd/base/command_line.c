/* Reads a command line. Options are never abbreviated, so that a new one breaks no script. */
#include "rxd/base/command_line.h"

#include <ctype.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "rxd/base/config_file.h"
#include "rxd/base/diagnostics.h"
#include "rxd/base/help.h"
#include "rxd/base/text.h"
#include "rxd/base/version.h"

enum {
    ROW_CONFIG,
    ROW_HELP,
    ROW_VERSION,
};

static const struct option_row general_rows[] = {
    [ROW_CONFIG] = {.name = "config",
                    .letter = 'c',
                    .type = OPTION_PATH,
                    .help = "read settings from FILE; a later file wins, and options win over all"},
    [ROW_HELP] = {.name = "help", .letter = 'h', .help = "show this help"},
    [ROW_VERSION] = {.name = "version", .help = "show the version"},
    {0},
};

struct scanner {
    const struct command_line *command;
    struct option_group general;
    int argc;
    char **argv;
    int next;
    bool options_ended;
};

/* An option with its value or, where `row` is NULL, an operand. */
struct item {
    const struct option_row *row;
    void *config; /* NULL for a general option */
    const char *value;
};

/* Finds the row by its letter if there is one, or else by the word in `name`. */
static const struct option_row *find_in(const struct option_group *group, char letter,
                                        struct suggestion *name)
{
    for (const struct option_row *row = group->rows; row->help; row++) {
        if (!row->name)
            continue;
        if (letter ? row->letter == letter : strcmp(row->name, name->word) == 0)
            return row;
        suggestion_offer(name, row->name);
    }
    return NULL;
}

static bool find(const struct scanner *scanner, char letter, struct suggestion *name,
                 struct item *item)
{
    for (const struct option_set *set = scanner->command->sets; set->group; set++) {
        item->row = set->file_only ? NULL : find_in(set->group, letter, name);
        item->config = set->config;
        if (item->row)
            return true;
    }
    item->row = find_in(&scanner->general, letter, name);
    item->config = NULL;
    return item->row != NULL;
}

static bool scan_option(struct scanner *scanner, const char *word, struct item *item,
                        struct error *error)
{
    bool is_long = word[1] == '-';
    const char *start = word + (is_long ? 2 : 1);
    int length = (int)strcspn(start, "=");
    char name[64] = "";
    text_append(name, sizeof name, "%.*s", length, start);
    struct suggestion suggestion = {.word = name};
    item->value = start[length] == '=' ? start + length + 1 : NULL;

    /* "-format" is a long option that lacks a dash, not -f with the value "ormat". */
    bool found = find(scanner, 0, &suggestion, item);
    if (found && !is_long && length > 1)
        return fail(error, "unknown option -%s; did you mean --%s?", name, name);
    if (!is_long) {
        found = find(scanner, *start, &suggestion, item) &&
                (length == 1 || item->row->type != OPTION_FLAG);
        if (length > 1)
            item->value = start + 1;
    }
    if (!found && suggestion.best)
        return fail(error, "unknown option -%s%s; did you mean --%s?", is_long ? "-" : "", name,
                    suggestion.best);
    if (!found)
        return fail(error, "unknown option -%s%s", is_long ? "-" : "", name);
    return true;
}

static bool scan_value(struct scanner *scanner, struct item *item, struct error *error)
{
    if (item->row->type == OPTION_FLAG)
        item->value = "true";
    else if (scanner->next < scanner->argc && strncmp(scanner->argv[scanner->next], "--", 2) != 0)
        item->value = scanner->argv[scanner->next++];
    else
        return fail(error, "--%s needs a value: %s", item->row->name, item->row->help);
    return true;
}

static bool scan_item(struct scanner *scanner, struct item *item, struct error *error)
{
    const char *word = scanner->argv[scanner->next++];
    *item = (struct item){.value = word};
    if (scanner->options_ended || word[0] != '-' || word[1] == '\0' ||
        isdigit((unsigned char)word[1]))
        return true;
    return scan_option(scanner, word, item, error) &&
           (item->value || scan_value(scanner, item, error));
}

static bool has_item(struct scanner *scanner)
{
    if (!scanner->options_ended && scanner->next < scanner->argc &&
        strcmp(scanner->argv[scanner->next], "--") == 0) {
        scanner->options_ended = true;
        scanner->next++;
    }
    return scanner->next < scanner->argc;
}

/* Each pass takes the scanner by value, and so starts at the first argument. */
static bool answer_question(struct scanner scanner)
{
    struct item item;
    struct error ignored;
    while (has_item(&scanner)) {
        if (!scan_item(&scanner, &item, &ignored))
            continue;
        if (item.row == &general_rows[ROW_HELP]) {
            help_print(stdout, scanner.command, &scanner.general);
            return true;
        }
        if (item.row == &general_rows[ROW_VERSION]) {
            const char *name = scanner.command->name;
            printf("%.*s %s\n", (int)strcspn(name, " "), name, RX406_VERSION);
            return true;
        }
    }
    return false;
}

static bool read_settings(struct scanner scanner, const char *complaint, struct error *error)
{
    struct item item;
    for (const struct option_set *set = scanner.command->sets; set->group; set++)
        options_preset(set->group, set->config);
    while (has_item(&scanner))
        if (scan_item(&scanner, &item, error) && item.row == &general_rows[ROW_CONFIG] &&
            !config_file_read(item.value, scanner.command->sets, complaint, error))
            return false;
    return true;
}

static bool read_options(struct scanner scanner, struct arguments *arguments, struct error *error)
{
    struct item item;
    while (has_item(&scanner)) {
        if (!scan_item(&scanner, &item, error))
            return false;
        if (!item.row)
            continue;
        if (item.config && !option_assign(item.row, item.config, item.value, error))
            return fail_at(error, "--%s", item.row->name);
        if (!arguments_have(arguments, item.row->name) &&
            arguments->given_count < COMMAND_OPTIONS_MAX)
            arguments->given[arguments->given_count++] = item.row;
    }
    return true;
}

/* The last pass, since it moves the operands to the front of argv. */
static bool gather_operands(struct scanner scanner, struct arguments *arguments,
                            struct error *error)
{
    const struct command_line *command = scanner.command;
    struct item item;
    while (has_item(&scanner))
        if (scan_item(&scanner, &item, error) && !item.row)
            arguments->operands[arguments->operand_count++] = scanner.argv[scanner.next - 1];
    if (arguments->operand_count >= command->min_operands &&
        arguments->operand_count <= command->max_operands)
        return true;
    if (arguments->operand_count < command->min_operands)
        fail(error, "an argument is missing");
    else
        fail(error, "unexpected argument \"%.100s\"", arguments->operands[command->max_operands]);
    const char *usage = help_usage(command);
    return fail(error, "%s; the form is: %s %.*s", error->text, command->name,
                (int)strcspn(usage, "\n"), usage);
}

static bool check_groups(struct scanner scanner, struct error *error)
{
    for (const struct option_set *set = scanner.command->sets; set->group; set++) {
        if (set->file_only || !set->group->check || set->group->check(set->config, error))
            continue;
        struct error with_line;
        if (!read_settings(scanner, error->text, &with_line))
            *error = with_line;
        return false;
    }
    return true;
}

bool command_line_parse(const struct command_line *command, int argc, char **argv,
                        struct arguments *arguments)
{
    struct scanner scanner = {
        .command = command,
        .general = {.title = "General",
                    .rows = &general_rows[command->reads_settings ? ROW_CONFIG : ROW_HELP]},
        .argc = argc,
        .argv = argv,
        .next = 1,
    };
    struct error error;
    *arguments = (struct arguments){.operands = argv + 1, .exit_status = EXIT_TROUBLE};
    if (answer_question(scanner)) {
        arguments->exit_status = finish_output(EXIT_DONE);
        return false;
    }
    if (!read_settings(scanner, NULL, &error)) {
        say_error("%s", error.text);
        return false;
    }
    if (read_options(scanner, arguments, &error) && check_groups(scanner, &error) &&
        gather_operands(scanner, arguments, &error))
        return true;
    usage_error(command, "%s", error.text);
    return false;
}

bool arguments_have(const struct arguments *arguments, const char *name)
{
    for (int i = 0; i < arguments->given_count; i++)
        if (strcmp(arguments->given[i]->name, name) == 0)
            return true;
    return false;
}

int usage_error(const struct command_line *command, const char *format, ...)
{
    char text[1024];
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    say_error("%s", text);
    say_note("see \"%s --help\"", command->name);
    return EXIT_TROUBLE;
}
