/* Formats a remark and hands it on. */
#include "rxd/recording/notes.h"

#include <stdarg.h>
#include <stdio.h>

void note(struct notes notes, const char *format, ...)
{
    if (!notes.say)
        return;
    char text[512];
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    notes.say(notes.context, text);
}
