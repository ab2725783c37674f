/* Text in the modified Baudot code of C/S T.001, Annex A. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

enum {
    BAUDOT_TEXT_SIZE = 8,
    BAUDOT_UNASSIGNED = '?',
};

enum justification {
    JUSTIFY_NONE, /* every place is filled */
    JUSTIFY_LEFT,
    JUSTIFY_RIGHT,
};

/* How a field spells its text. */
struct spelling {
    int length;
    bool five_bit;        /* letters without their leading 1 */
    int final_bcd_digits; /* so many of the last places are BCD, with 1010 for a space */
    enum justification justification;
    const char *alphabet;    /* the characters allowed; NULL for all */
    const char *description; /* "three letters" */
};

extern const struct spelling spelling_operator;     /* a 3LD in the five-bit form */
extern const struct spelling spelling_registration; /* seven characters, right-justified */

/* Writes every place, padding included. A code that is not allowed there is BAUDOT_UNASSIGNED. */
void baudot_read(const struct spelling *spelling, uint64_t code, char text[BAUDOT_TEXT_SIZE]);

/* Pads and encodes `text`, in either case. Returns false if the spelling cannot hold it. */
bool baudot_write(const struct spelling *spelling, const char *text, uint64_t *code);

/* How many bits the character at `place` takes. */
int baudot_width(const struct spelling *spelling, int place);
