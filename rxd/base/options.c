/* Turns the text of an option or setting into its field. */
#include "rxd/base/options.h"

#include <assert.h>
#include <ctype.h>
#include <limits.h>
#include <math.h>
#include <stdint.h>
#include <string.h>
#include <strings.h>

#include "rxd/base/number.h"
#include "rxd/base/text.h"
#include "rxd/base/utc.h"

static bool assign_flag(bool *field, const char *text, struct error *error)
{
    static const char *const words[] = {"false", "true", "no", "yes", "off", "on", "0", "1"};
    for (size_t i = 0; i < sizeof words / sizeof *words; i++) {
        if (strcasecmp(text, words[i]) == 0) {
            *field = i % 2 == 1;
            return true;
        }
    }
    return fail(error, "\"%.60s\" is neither true nor false; give one of those", text);
}

static bool check_range(const struct option_row *row, double value, const char *text,
                        struct error *error)
{
    if ((row->min == 0 && row->max == 0) || (value >= row->min && value <= row->max))
        return true;
    const char *unit = "";
    if (row->type == OPTION_FREQUENCY || row->type == OPTION_DURATION)
        unit = row->type == OPTION_FREQUENCY ? " Hz" : " s";
    if (isinf(row->max))
        return fail(error, "%s is out of range; give %.12g%s or more", text, row->min, unit);
    bool lacks_unit = row->type == OPTION_FREQUENCY && value > 0 && value < 1e4;
    return fail(error, "%s is out of range; give %.12g to %.12g%s%s", text, row->min, row->max,
                unit, lacks_unit ? ", or add k or M to the number" : "");
}

static bool assign_integer(const struct option_row *row, void *field, const char *text,
                           struct error *error)
{
    int64_t value = 0;
    if (!parse_integer(text, &value, error) || !check_range(row, (double)value, text, error))
        return false;
    if (row->size == sizeof value)
        *(int64_t *)field = value;
    else if (value >= INT_MIN && value <= INT_MAX)
        *(int *)field = (int)value;
    else
        return fail(error, "%s is too large; give at most %d", text, INT_MAX);
    return true;
}

static bool assign_real(const struct option_row *row, double *field, const char *text,
                        bool (*parse)(const char *, double *, struct error *), struct error *error)
{
    double value = 0;
    if (!parse(text, &value, error) || !check_range(row, value, text, error))
        return false;
    *field = value;
    return true;
}

static bool check_text(const char *text, struct error *error)
{
    if (!text_is_utf8(text))
        return fail(error, "the text is not UTF-8; save or type it in that encoding");
    for (; *text != '\0'; text++)
        if (iscntrl((unsigned char)*text))
            return fail(error, "the text holds a control character; give one plain line");
    return true;
}

static bool assign_string(const struct option_row *row, char *field, const char *text,
                          struct error *error)
{
    if (strlen(text) >= row->size)
        return fail(error, "the text is too long; give at most %zu bytes", row->size - 1);
    return text_copy(field, row->size, text);
}

void option_list_choices(const struct option_row *row, const char *separator, char *text,
                         size_t size)
{
    text[0] = '\0';
    for (const char *const *choice = row->choices; *choice; choice++)
        if (**choice != '\0')
            text_append(text, size, "%s%s", text[0] ? separator : "", *choice);
}

static bool assign_choice(const struct option_row *row, int *field, const char *text,
                          struct error *error)
{
    for (int i = 0; row->choices[i]; i++) {
        if (*text != '\0' && strcasecmp(text, row->choices[i]) == 0) {
            *field = i;
            return true;
        }
    }
    char choices[sizeof error->text];
    option_list_choices(row, ", ", choices, sizeof choices);
    return fail(error, "\"%.60s\" is not known; choose from %s", text, choices);
}

bool option_assign(const struct option_row *row, void *config, const char *text,
                   struct error *error)
{
    void *field = (char *)config + row->offset;
    switch (row->type) {
    case OPTION_FLAG:
        return assign_flag(field, text, error);
    case OPTION_INTEGER:
        return assign_integer(row, field, text, error);
    case OPTION_NUMBER:
        return assign_real(row, field, text, parse_number, error);
    case OPTION_FREQUENCY:
        return assign_real(row, field, text, parse_frequency, error);
    case OPTION_DURATION:
        return assign_real(row, field, text, parse_duration, error);
    case OPTION_TIME:
        return utc_parse(text, field, error);
    case OPTION_END_TIME:
        return utc_parse_end(text, field, error);
    case OPTION_TEXT:
        return check_text(text, error) && assign_string(row, field, text, error);
    case OPTION_PATH:
        return assign_string(row, field, text, error);
    case OPTION_CHOICE:
        return assign_choice(row, field, text, error);
    case OPTION_CUSTOM:
        break;
    }
    return row->parse(text, field, error);
}

static void clear(const struct option_row *row, void *config)
{
    void *field = (char *)config + row->offset;
    if (row->type == OPTION_NUMBER || row->type == OPTION_FREQUENCY || row->type == OPTION_DURATION)
        *(double *)field = NAN;
    else if (row->type == OPTION_TIME || row->type == OPTION_END_TIME)
        *(int64_t *)field = TIME_UNKNOWN;
    else
        memset(field, 0, row->size);
}

void options_preset(const struct option_group *group, void *config)
{
    for (const struct option_row *row = group->rows; row->help; row++)
        clear(row, config);
    if (group->preset)
        group->preset(config);
    for (const struct option_row *row = group->rows; row->help; row++) {
        struct error error;
        bool valid = !row->preset || option_assign(row, config, row->preset, &error);
        assert(valid);
        (void)valid;
    }
}
