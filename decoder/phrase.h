/* A short text for people, built up piece by piece and passed by value. */
#pragma once

struct phrase {
    char text[240]; /* what does not fit is dropped */
};

struct phrase phrase_of(const char *format, ...) __attribute__((format(printf, 1, 2)));
void phrase_add(struct phrase *phrase, const char *format, ...)
    __attribute__((format(printf, 2, 3)));

/* Adds item `index` of a list of `count`: "a, b and c", with `conjunction` before the last. */
void phrase_add_item(struct phrase *phrase, const char *item, int index, int count,
                     const char *conjunction);
