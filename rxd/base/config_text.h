/*
 * Guards libconfig 1.5 from the text that it misreads. It wraps a large integer, reads "." as 0
 * and 1e999 as infinity, and tells 406040000 from 406.04e6; so each number is put in quotes here,
 * and read later by the same code as an option. A comma that ends a list is dropped. A comment
 * that never closes, which would hide the rest, is refused; so is @include, which can end the
 * process and whose file would not pass through here.
 */
#pragma once

#include "rxd/base/error.h"

/* Returns text with the same lines, which the caller frees; or NULL and the `line` at fault. */
char *config_text_prepare(const char *text, int *line, struct error *error);

/* Words a syntax error at `line`, and moves `line` back if that is past the last one. */
void config_text_explain(const char *text, int *line, struct error *error);
