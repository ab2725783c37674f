/* Words a failure. */
#include "rxd/base/error.h"

#include <stdarg.h>
#include <stdio.h>

#include "rxd/base/text.h"

bool(fail)(struct error *error, const char *format, ...)
{
    /* Written aside first, so that the old text may be one of the arguments. */
    char text[sizeof error->text + 1];
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    text_copy(error->text, sizeof error->text, text);
    return false;
}

bool(fail_at)(struct error *error, const char *where_format, ...)
{
    char where[sizeof error->text];
    va_list arguments;
    va_start(arguments, where_format);
    (void)vsnprintf(where, sizeof where, where_format, arguments);
    va_end(arguments);
    return fail(error, "%s: %s", where, error->text);
}
