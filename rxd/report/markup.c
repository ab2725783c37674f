/* Text into HTML or SVG, where it stays text. */
#include "rxd/report/markup.h"

#include <stdarg.h>
#include <string.h>

static void write_escaped(FILE *out, const char *text)
{
    for (const char *c = text; c && *c; c++) {
        if (strchr("&<>\"'", *c))
            (void)fprintf(out, "&#%d;", *c);
        else
            (void)fputc(*c, out);
    }
}

void markup(FILE *out, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    for (const char *slot; (slot = strstr(format, "%s")); format = slot + 2) {
        (void)fwrite(format, 1, (size_t)(slot - format), out);
        write_escaped(out, va_arg(arguments, const char *));
    }
    (void)fputs(format, out);
    va_end(arguments);
}
