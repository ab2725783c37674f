/* Why the server cannot start, or cannot take a request, in words for people. */
#include "web/problem.h"

#include <stdarg.h>
#include <stdio.h>

bool web_fail(struct web_problem *problem, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(problem->text, sizeof problem->text, format, arguments);
    va_end(arguments);
    return false;
}
