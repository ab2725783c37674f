/* The field table: one description of each protocol, which drives decoding, encoding, --help, the
 * findings and the bit-by-bit view. A layout is an array of rows that ends with END. table.h has
 * the shorthand in which the layouts are written. */
#pragma once

#include "decoder/baudot.h"
#include "decoder/message.h"
#include "decoder/phrase.h"

enum field_type {
    FIELD_END,

    /* Rows with no bits of their own. */
    FIELD_ONE_OF,    /* stands for the rows of one of `forms` */
    FIELD_CONDITION, /* its form applies only where `holds` */
    FIELD_CHECK,     /* a rule that spans several fields */

    FIELD_CODE,  /* its protocol or form applies only where these bits are `pattern` */
    FIELD_FIXED, /* it is a fault if these bits are not `pattern` */
    FIELD_SYNC,
    FIELD_PARITY,

    /* Values, which the encoder takes by name. */
    FIELD_FLAG,
    FIELD_CHOICE,
    FIELD_NUMBER,
    FIELD_SCALE, /* which of several ranges a number lies in; all ones for "unknown" */
    FIELD_HEX,
    FIELD_TEXT,
    FIELD_COUNTRY,
    FIELD_MMSI, /* the six digits that follow the country code */

    /* The parts of a position. `pattern` is what they hold when there is none. */
    FIELD_HEMISPHERE,
    FIELD_ANGLE,
    FIELD_OFFSET_SIGN,
    FIELD_OFFSET,
};

enum axis {
    LATITUDE,
    LONGITUDE,
};

/* What a code says about the message as a whole. */
struct traits {
    enum beacon_type beacon;
    bool test;
    bool cancellation;
    bool rls;
};

/* A value that has a name. A list of them ends with a NULL `word`. */
struct choice {
    uint64_t code;
    const char *word; /* stable: in JSON and for the encoder */
    const char *meaning;
    struct traits is;
};

/* A remark on a range of a number's codes. A list of them ends with a NULL `text`. */
struct remark {
    uint64_t from;
    uint64_t to;
    const char *text;
};

struct field {
    enum field_type type;
    int first;
    int last;
    const char *name; /* stable: in JSON and for the encoder */
    const char *label;

    const char *pattern;    /* binary digits, repeated to fill the field */
    const char *id_pattern; /* what the beacon ID has in place of a code */
    const char *word;       /* the value of `name` that asks for this code or condition */
    const char *meaning;
    struct traits is;

    /* What the encoder takes when it is not told, as a person would type it; NULL if it must be. */
    const char *preset;
    const char *preset_with_fix; /* set for the fields that describe the position */

    const struct choice *choices; /* in other types than FIELD_CHOICE: the special values */
    const struct remark *remarks;
    const struct spelling *spelling;
    const double *limits; /* the top of each range of a scale, then 0 */
    const char *unit;
    double min; /* of a number's value */
    double max; /* of a number's value, or an angle's code */
    double origin;
    double step; /* value = origin + step * code; 0 means 1. Angles: in seconds of arc */
    enum axis axis;

    /* The usual form comes first. A later one applies where its codes and conditions hold. */
    const struct field *const *forms;
    bool (*holds)(const struct message *message);
    void (*check)(struct message *message);

    bool by_turns;    /* one beacon sends several of these forms; a new position takes the first */
    bool unconfirmed; /* not from the standard itself, so a breach is only a warning */
    bool aside;       /* a second reading of other fields' bits; never encoded */
    bool spare;       /* of a form that the standard leaves undefined, so not offered in --help */
};

/* A field's value, in the form that the encoder takes back. */
struct field_value {
    enum {
        VALUE_NONE,
        VALUE_FLAG,
        VALUE_NUMBER,
        VALUE_TEXT,
    } kind;
    int64_t number;
    struct phrase text;
};

uint64_t field_code(const struct field *field, const struct message *message);
uint64_t field_all_ones(const struct field *field);
uint64_t field_pattern(const struct field *field);
uint64_t field_id_pattern(const struct field *field);
bool field_is_position(const struct field *field);
enum bit_trust field_trust(const struct field *field, const struct message *message);

/* The field's last bit that is in the message, which may have been cut off inside it. */
int field_last_present(const struct field *field, const struct message *message);

/* The entry of `choices` for a code, or NULL. */
const struct choice *field_choice(const struct field *field, uint64_t code);

/* The value that a number's code stands for. */
double field_number(const struct field *field, uint64_t code);

/* The name of a scale's code, such as "400_to_800"; empty where the code is unassigned. */
struct phrase field_scale_word(const struct field *field, uint64_t code);

struct field_value field_value(const struct field *field, const struct message *message);

/* What the field says, for the bit-by-bit view. */
struct phrase field_meaning(const struct field *field, const struct message *message);

/* Adds the findings that the field alone gives rise to. */
void field_check(const struct field *field, struct message *message);

/* What the encoder takes for the field: "1 to 1023". */
struct phrase field_syntax(const struct field *field);

/* Sets the field's bits from text. With `any_code`, a number only has to fit them. */
bool field_write(const struct field *field, const char *text, bool any_code,
                 struct message *message, struct refusal *refusal);
