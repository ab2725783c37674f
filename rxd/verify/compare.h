/* Holds a message against the one expected, or against the position that it should encode. */
#pragma once

#include "decoder/message.h"
#include "decoder/phrase.h"
#include "rxd/verify/plan.h"

enum {
    DIFFERENCES_MAX = 24,
    DIFFERENCE_TEXT_SIZE = 96,
};

struct difference {
    const char *label;
    int first_bit;
    int last_bit;
    char expected[DIFFERENCE_TEXT_SIZE];
    char heard[DIFFERENCE_TEXT_SIZE];
};

struct differences {
    int count;
    struct difference fields[DIFFERENCES_MAX];
};

enum comparison {
    COMPARE_ID,
    COMPARE_WITHOUT_SYNC,
    COMPARE_ALL,
};

/* Lists the fields that differ. Bits that were not typed, or not heard for sure, never do. */
void compare_messages(const struct message *expected, const struct message *heard,
                      enum comparison comparison, struct differences *differences);

enum encoding {
    ENCODING_RIGHT,
    ENCODING_OLDER_RULE, /* the right place, by a rounding that earlier editions allowed */
    ENCODING_WRONG,
    ENCODING_NOT_SHOWN, /* this burst lawfully carries less than the whole position */
};

/* For a wrong encoding, also lists the position's fields that differ. */
enum encoding compare_position(const struct place *place, const struct message *heard,
                               struct differences *differences);

/* Whether two messages have the same bits for their positions. */
bool same_position_bits(const struct message *a, const struct message *b);

/* A position, or "none". */
struct phrase place_text(bool is_fix, struct position position);

/* "Bits 27-36, Country: expected 201, Albania; heard 227, France" */
struct phrase difference_text(const struct difference *difference);
