/* The NAME.TXT that PortaPack Mayhem writes beside NAME.C16: lines of KEY=VALUE. */
#include <stdio.h>
#include <string.h>
#include <strings.h>

#include "rxd/base/number.h"
#include "rxd/base/text.h"
#include "rxd/recording/headers.h"

static bool read_line(char *line, struct layout *layout, struct error *error)
{
    char *value = strchr(line, '=');
    if (!value)
        return true;
    *value++ = '\0';
    const char *key = text_trim(line);
    struct fact *fact = NULL;
    if (strcasecmp(key, "sample_rate") == 0)
        fact = &layout->rate_hz;
    else if (strcasecmp(key, "center_frequency") == 0)
        fact = &layout->center_hz;
    double hz;
    if (!fact)
        return true;
    if (!parse_frequency(value, &hz, error))
        return fail_at(error, "%s", key);
    fact_offer(fact, hz, "the side file");
    return fact->value == hz || hz == 0 ||
           fail(error, "%s cannot be %.10g; keep one line with a positive number", key, hz);
}

bool portapack_read(const char *text, const char *name, struct layout *layout, struct error *error)
{
    for (int number = 1; *text; number++) {
        char line[256];
        size_t length = strcspn(text, "\n");
        (void)snprintf(line, sizeof line, "%.*s", (int)length, text);
        if (!read_line(line, layout, error))
            return fail_at(error, "%s:%d", name, number);
        text += length + (text[length] == '\n');
    }
    return true;
}
