/*
 * Lines for the operator, on standard error, from any thread. Each is one line whatever its
 * arguments hold, and starts with the program's name or, in the journal, with its priority.
 */
#pragma once

void say_error(const char *format, ...) __attribute__((format(printf, 1, 2)));
void say_warning(const char *format, ...) __attribute__((format(printf, 1, 2)));
void say_note(const char *format, ...) __attribute__((format(printf, 1, 2)));

/* Returns `status`, or EXIT_TROUBLE with a message if standard output could not be written. */
int finish_output(int status);
