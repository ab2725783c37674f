/* Remarks for people about a recording or a radio: nothing has failed, but they should know. */
#pragma once

struct notes {
    /* One sentence, with no program name and no final newline. May be NULL. */
    void (*say)(void *context, const char *text);
    void *context;
};

void note(struct notes notes, const char *format, ...) __attribute__((format(printf, 2, 3)));
