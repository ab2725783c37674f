/* Lays out --help from the option tables. The man pages and bash completion are made from it. */
#pragma once

#include <stdio.h>

#include "rxd/base/command_line.h"

/* Writes `text` from `column` on, breaking lines between words and starting each with `indent`. */
void help_wrap(FILE *out, int column, const char *indent, const char *text);

/* Writes a row's help, with its default. */
void help_describe(const struct option_row *row, char *text, size_t size);

/* The forms of a command's arguments, one a line. */
const char *help_usage(const struct command_line *command);

/* `general` holds the options that every command takes. */
void help_print(FILE *out, const struct command_line *command, const struct option_group *general);
