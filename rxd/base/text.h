/* Small operations on strings. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

/* Copies as much as fits, in whole UTF-8 characters. Returns whether that was all of it. */
bool text_copy(char *to, size_t size, const char *from);

/* Adds to the end of the string in `to`. Returns whether it all fitted. */
bool text_append(char *to, size_t size, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

/* Cuts blanks, no-break spaces too, from the end. Returns the first character that is not one. */
char *text_trim(char *text);

bool text_is_utf8(const char *text);

/* Puts '?' for control characters and for bytes that are not UTF-8, so that XML can hold it. */
void text_make_printable(char *text);

/* Finds the name that a mistyped word was meant to be. Set `word`, then offer each name. */
struct suggestion {
    const char *word;
    const char *best; /* NULL while no name is near */
    size_t distance;
};

void suggestion_offer(struct suggestion *suggestion, const char *name);
