/* A place on the globe, and the ways people write one. */
#include "decoder/position.h"

#include <ctype.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define DIGITS "0123456789"
#define FORMS  "write it as 51.364,-1.39 or as 51°21'51\"N 1°23'25\"W"

enum {
    MAX_PARTS = 3, /* degrees, minutes and seconds */
    MAX_NUMBER_LENGTH = 32,
};

/* One coordinate as it was written. */
struct angle {
    double deg;
    char sign;   /* '+', '-' or none */
    char letter; /* 'N', 'S', 'E', 'W' or none */
};

/* What may follow degrees, minutes and seconds, with the marks that word processors put in. */
static const char *const unit_marks[MAX_PARTS][6] = {
    {"°", "º", "˚", "deg", "d"},
    {"'", "′", "’", "´"},
    {"\"", "″", "”", "''", "’’"},
};

static bool skip(const char **text, const char *mark)
{
    bool found = strncmp(*text, mark, strlen(mark)) == 0;
    if (found)
        *text += strlen(mark);
    return found;
}

static void skip_space(const char **text)
{
    while (skip(text, " ") || skip(text, "\t") || skip(text, "\u00A0"))
        continue;
}

/* Which unit the text goes on to name, or -1. */
static int take_unit(const char **text)
{
    for (int unit = MAX_PARTS - 1; unit >= 0; unit--)
        for (const char *const *mark = unit_marks[unit]; *mark; mark++)
            if (skip(text, *mark))
                return unit;
    return -1;
}

static char take_letter(const char **text)
{
    skip_space(text);
    char letter = (char)toupper((unsigned char)**text);
    if (!letter || !strchr("NSEW", letter))
        return '\0';
    ++*text;
    return letter;
}

/* Not strtod on the text itself, which would take "1E23" for one number. */
static bool take_number(const char **text, double *number)
{
    char digits[MAX_NUMBER_LENGTH + 1] = "";
    size_t length = strspn(*text, DIGITS ".");
    if (length == 0 || length > MAX_NUMBER_LENGTH)
        return false;
    memcpy(digits, *text, length);
    char *end = NULL;
    *number = strtod(digits, &end);
    *text += length;
    return !*end;
}

/* Takes degrees, then minutes and seconds. `bare` allows those to come without their marks. */
static bool take_magnitude(const char **text, bool bare, double *deg)
{
    double number = 0;
    *deg = 0;
    for (int part = 0; part < MAX_PARTS && number == floor(number); part++) {
        const char *rest = *text;
        skip_space(&rest);
        if (!take_number(&rest, &number))
            return part > 0;
        skip_space(&rest);
        int unit = take_unit(&rest);
        if (part > 0 && (unit == 0 || (unit < 0 && !bare)))
            break;
        if ((unit >= 0 && unit != part) || (part > 0 && number >= 60))
            return false;
        *deg += number / pow(60, part);
        *text = rest;
    }
    return true;
}

static bool take_angle(const char **text, bool bare, struct angle *angle)
{
    angle->letter = take_letter(text);
    skip_space(text);
    if (skip(text, "-") || skip(text, "−"))
        angle->sign = '-';
    else if (skip(text, "+"))
        angle->sign = '+';
    if (!take_magnitude(text, bare, &angle->deg))
        return false;
    if (!angle->letter)
        angle->letter = take_letter(text);
    skip_space(text);
    if (angle->sign == '-' || angle->letter == 'S' || angle->letter == 'W')
        angle->deg = -angle->deg;
    return !(angle->sign && angle->letter);
}

static bool take_pair(const char *text, struct angle *first, struct angle *second)
{
    /* Only hemisphere letters tell where "51 21 1 23" is to be split, or what "51,3 1,4" is. */
    bool bare = strpbrk(text, "NSns") != NULL;
    if (!take_angle(&text, bare, first))
        return false;
    (void)(skip(&text, ",") || skip(&text, ";") || skip(&text, "/"));
    return take_angle(&text, bare, second) && !*text && !first->letter == !second->letter;
}

static bool is_longitude(const struct angle *angle)
{
    return angle->letter == 'E' || angle->letter == 'W';
}

bool position_parse(const char *text, struct position *position, struct refusal *refusal)
{
    struct angle first = {0};
    struct angle second = {0};
    if (!take_pair(text, &first, &second) ||
        (first.letter && is_longitude(&first) == is_longitude(&second)))
        return refuse(refusal, "\"%.60s\" is not a latitude and a longitude: " FORMS, text);

    position->latitude_deg = is_longitude(&first) ? second.deg : first.deg;
    position->longitude_deg = is_longitude(&first) ? first.deg : second.deg;
    if (fabs(position->latitude_deg) > 90 || fabs(position->longitude_deg) > 180)
        return refuse(refusal,
                      "\"%.60s\" is not on the globe: the latitude comes first and is at most 90°, "
                      "and the longitude is at most 180°",
                      text);
    return true;
}

static int format_angle(char *text, size_t size, double deg, const char *letters)
{
    long tenths = lround(fabs(deg) * 36000);
    double seconds = (double)(tenths % 600) / 10;
    bool whole = tenths % 10 == 0;
    return snprintf(text, size, "%ld°%02ld'%0*.*f\"%c", tenths / 36000, tenths / 600 % 60,
                    whole ? 2 : 4, whole ? 0 : 1, seconds, letters[deg < 0]);
}

char *position_format(struct position position, char text[POSITION_TEXT_SIZE])
{
    int length = format_angle(text, POSITION_TEXT_SIZE / 2, position.latitude_deg, "NS");
    text[length] = ' ';
    (void)format_angle(text + length + 1, POSITION_TEXT_SIZE / 2, position.longitude_deg, "EW");
    return text;
}
