/* Numbers as people type them, with or without a unit. */
#include "rxd/base/number.h"

#include <errno.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "rxd/base/text.h"

enum {
    NUMBER_SIZE = 64
};

#define LARGEST_EXACT_INTEGER 0x1p53

struct unit {
    const char *name;
    int exponent; /* of ten: applied to the digits, so that 406.04M is exactly 406040000 */
    double factor;
};

static const struct unit no_units[] = {{"", 0, 1}, {0}};

static const struct unit frequency_units[] = {
    {"", 0, 1},     {"Hz", 0, 1},   {"S/s", 0, 1},  {"sps", 0, 1}, {"k", 3, 1},
    {"kHz", 3, 1},  {"kS/s", 3, 1}, {"ksps", 3, 1}, {"M", 6, 1},   {"MHz", 6, 1},
    {"MS/s", 6, 1}, {"Msps", 6, 1}, {"G", 9, 1},    {"GHz", 9, 1}, {0},
};

static const struct unit duration_units[] = {
    {"", 0, 1},     {"ms", -3, 1},   {"s", 0, 1},      {"m", 0, 60}, {"min", 0, 60},
    {"h", 0, 3600}, {"d", 0, 86400}, {"w", 0, 604800}, {0},
};

/* Copies `text` without the blanks around it, and with a typeset minus sign as a plain one. */
static bool copy_plain(const char *text, char plain[NUMBER_SIZE])
{
    static const char minus[] = "\u2212";
    char copy[NUMBER_SIZE];
    if (!text_copy(copy, sizeof copy, text))
        return false;
    char *start = text_trim(copy);
    if (strncmp(start, minus, strlen(minus)) == 0) {
        start += strlen(minus) - 1;
        *start = '-';
    }
    return text_copy(plain, NUMBER_SIZE, start);
}

static double scale(const char *digits, int length, double value, const struct unit *unit)
{
    char scaled[NUMBER_SIZE + 8];
    if (strcspn(digits, "eE") < (size_t)length)
        return value * pow(10, unit->exponent) * unit->factor;
    (void)snprintf(scaled, sizeof scaled, "%.*se%d", length, digits, unit->exponent);
    return strtod(scaled, NULL) * unit->factor;
}

static bool read_quantity(const char *text, const struct unit *units, double *value)
{
    char plain[NUMBER_SIZE];
    if (!copy_plain(text, plain))
        return false;
    char *end = NULL;
    double number = strtod(plain, &end);
    int length = (int)(end - plain);
    if (length == 0 || strspn(plain, "+-.0123456789eE") < (size_t)length)
        return false;
    const char *name = text_trim(end);
    for (const struct unit *unit = units; unit->name; unit++) {
        if (strcasecmp(name, unit->name) != 0)
            continue;
        number = scale(plain, length, number, unit);
        if (isfinite(number))
            *value = number;
        return isfinite(number);
    }
    return false;
}

static bool refuse(const char *text, const char *kind, const char *examples, struct error *error)
{
    return fail(error, "\"%.60s\" is not %s; write it like %s%s", text, kind, examples,
                strchr(text, ',') ? ", with no comma" : "");
}

bool parse_number(const char *text, double *value, struct error *error)
{
    return read_quantity(text, no_units, value) || refuse(text, "a number", "12 or -0.5", error);
}

bool parse_integer(const char *text, int64_t *value, struct error *error)
{
    char *end = NULL;
    errno = 0;
    long long whole = strtoll(text, &end, 10);
    if (end != text && *end == '\0') {
        if (errno == ERANGE)
            return fail(error, "%.60s is too large; give a smaller number", text);
        *value = whole;
        return true;
    }
    double number = 0;
    if (!read_quantity(text, no_units, &number) || number != rint(number) ||
        fabs(number) > LARGEST_EXACT_INTEGER)
        return refuse(text, "a whole number", "18", error);
    *value = (int64_t)number;
    return true;
}

bool parse_frequency(const char *text, double *hz, struct error *error)
{
    return read_quantity(text, frequency_units, hz) ||
           refuse(text, "a frequency", "406040000, 406.04M or 1024k", error);
}

bool parse_duration(const char *text, double *seconds, struct error *error)
{
    return read_quantity(text, duration_units, seconds) ||
           refuse(text, "a length of time", "90s, 15m, 2h or 7d", error);
}
