/* Reads a command's arguments by its option tables, and answers --help and --version. */
#pragma once

#include <stdbool.h>

#include "rxd/base/options.h"

enum {
    COMMAND_SETS_MAX = 12,
    COMMAND_OPTIONS_MAX = 128, /* different options on one command line */
    OPERANDS_ANY = 1 << 30,
};

struct command_line {
    const char *name;     /* "rx406 scan" */
    const char *usage;    /* what follows the name, "[OPTION]... FILE|-"; one form a line */
    const char *about;    /* a sentence or a few; --help wraps them */
    const char *examples; /* whole commands, one a line; or NULL */
    int min_operands;
    int max_operands;
    bool reads_settings; /* takes -c FILE, which may be repeated; options win over the files */
    struct option_set sets[COMMAND_SETS_MAX + 1];
};

struct arguments {
    char **operands; /* inside argv, whose order is changed */
    int operand_count;
    int exit_status; /* what to exit with, when command_line_parse() returns false */
    const struct option_row *given[COMMAND_OPTIONS_MAX];
    int given_count;
};

/*
 * Gives every set its defaults, then the settings files' values, then the options. Returns false
 * when the command has nothing more to do, having printed the help, the version or what is wrong.
 */
bool command_line_parse(const struct command_line *command, int argc, char **argv,
                        struct arguments *arguments);

/* Whether the long option `name`, or its letter, was on the command line. */
bool arguments_have(const struct arguments *arguments, const char *name);

/* Prints what is wrong with the usage and where to find help. Returns EXIT_TROUBLE. */
int usage_error(const struct command_line *command, const char *format, ...)
    __attribute__((format(printf, 2, 3)));
