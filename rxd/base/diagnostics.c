/* Writes diagnostics for a terminal or for the journal. */
#include "rxd/base/diagnostics.h"

#include <ctype.h>
#include <errno.h>
#include <stdarg.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <syslog.h>
#include <unistd.h>

#include "rxd/base/error.h"

/* The variable is inherited, so it must name this very stream: systemd.exec(5). */
static bool stderr_is_journal(void)
{
    const char *journal = getenv("JOURNAL_STREAM");
    struct stat status;
    char stream[48];
    if (!journal || fstat(STDERR_FILENO, &status) != 0)
        return false;
    (void)snprintf(stream, sizeof stream, "%ju:%ju", (uintmax_t)status.st_dev,
                   (uintmax_t)status.st_ino);
    return strcmp(journal, stream) == 0;
}

__attribute__((format(printf, 2, 0))) static void say(int priority, const char *format,
                                                      va_list arguments)
{
    char line[2048];
    (void)vsnprintf(line, sizeof line, format, arguments);
    for (char *at = line; *at != '\0'; at++)
        if (iscntrl((unsigned char)*at))
            *at = ' ';
    if (stderr_is_journal())
        (void)fprintf(stderr, "<%d>%s\n", priority, line);
    else
        (void)fprintf(stderr, "%s: %s%s\n", program_invocation_short_name,
                      priority == LOG_WARNING ? "warning: " : "", line);
}

void say_error(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    say(LOG_ERR, format, arguments);
    va_end(arguments);
}

void say_warning(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    say(LOG_WARNING, format, arguments);
    va_end(arguments);
}

void say_note(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    say(LOG_INFO, format, arguments);
    va_end(arguments);
}

int finish_output(int status)
{
    errno = 0;
    if (fflush(stdout) == 0 && !ferror(stdout))
        return status;
    if (status != EXIT_TROUBLE)
        say_error("cannot write to standard output: %s", strerror(errno ? errno : EIO));
    return EXIT_TROUBLE;
}
