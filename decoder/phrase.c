/* A short text for people, built up piece by piece and passed by value. */
#include "decoder/phrase.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

struct phrase phrase_of(const char *format, ...)
{
    struct phrase phrase;
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(phrase.text, sizeof phrase.text, format, arguments);
    va_end(arguments);
    return phrase;
}

void phrase_add(struct phrase *phrase, const char *format, ...)
{
    size_t used = strlen(phrase->text);
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(phrase->text + used, sizeof phrase->text - used, format, arguments);
    va_end(arguments);
}

void phrase_add_item(struct phrase *phrase, const char *item, int index, int count,
                     const char *conjunction)
{
    if (index == 0)
        phrase_add(phrase, "%s", item);
    else if (index < count - 1)
        phrase_add(phrase, ", %s", item);
    else
        phrase_add(phrase, " %s %s", conjunction, item);
}
