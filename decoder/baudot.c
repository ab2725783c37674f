/* Text in the modified Baudot code of C/S T.001, Annex A. */
#include "decoder/baudot.h"

#include <ctype.h>
#include <string.h>

/* The character of each code, by the code's width. */
static const char six_bit[] = "?5?9??????4?80??3????6?/-2??71??"
                              "?T?O HNM?LRGIPCVEZDBSYFXAWJ?UQK?";
static const char *const five_bit = six_bit + 32;
static const char bcd[] = "0123456789 ?????";

const struct spelling spelling_operator = {
    .length = 3,
    .five_bit = true,
    .alphabet = "ABCDEFGHIJKLMNOPQRSTUVWXYZ",
    .description = "three letters",
};

const struct spelling spelling_registration = {
    .length = 7,
    .justification = JUSTIFY_RIGHT,
    .description = "up to seven characters (A-Z 0-9 - /)",
};

int baudot_width(const struct spelling *spelling, int place)
{
    if (place >= spelling->length - spelling->final_bcd_digits)
        return 4;
    return spelling->five_bit ? 5 : 6;
}

static const char *characters(int width)
{
    if (width == 4)
        return bcd;
    return width == 5 ? five_bit : six_bit;
}

static bool allows(const struct spelling *spelling, int character)
{
    return character != BAUDOT_UNASSIGNED &&
           (!spelling->alphabet || strchr(spelling->alphabet, character));
}

void baudot_read(const struct spelling *spelling, uint64_t code, char text[BAUDOT_TEXT_SIZE])
{
    text[spelling->length] = '\0';
    for (int place = spelling->length - 1; place >= 0; place--) {
        int width = baudot_width(spelling, place);
        text[place] = characters(width)[code % (1U << width)];
        if (!allows(spelling, text[place]))
            text[place] = BAUDOT_UNASSIGNED;
        code >>= width;
    }
}

bool baudot_write(const struct spelling *spelling, const char *text, uint64_t *code)
{
    int length = (int)strnlen(text, BAUDOT_TEXT_SIZE);
    int padding = spelling->length - length;
    if (length == 0 || padding < 0 || (padding && spelling->justification == JUSTIFY_NONE))
        return false;

    int start = spelling->justification == JUSTIFY_RIGHT ? padding : 0;
    *code = 0;
    for (int place = 0; place < spelling->length; place++) {
        bool is_padding = place < start || place >= start + length;
        int character = is_padding ? ' ' : toupper((unsigned char)text[place - start]);
        int width = baudot_width(spelling, place);
        const char *found = strchr(characters(width), character);
        if (!found || !allows(spelling, character))
            return false;
        *code = *code << width | (uint64_t)(found - characters(width));
    }
    return true;
}
