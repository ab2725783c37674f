/* A beacon's message, of either generation: what it says and whether it is lawful.
 *
 * A struct message is plain data. It owns nothing, and may be copied. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "decoder/finding.h"
#include "decoder/position.h"
#include "decoder/refusal.h"

enum {
    MESSAGE_SHORT_BITS = 112,
    MESSAGE_LONG_BITS = 144,
    MESSAGE_GEN2_BITS = 250,
    MESSAGE_MAX_BITS = MESSAGE_GEN2_BITS,
    MESSAGE_GEN2_LEADING_BITS = 2, /* fill the first digit of its hex */
    MESSAGE_SYNC_BITS = 24,
    MESSAGE_FORMAT_BIT = 25, /* first generation: 1 in a long message */

    MESSAGE_HEX_SIZE = 64,
    MESSAGE_HEX_ID_SIZE = 24,
    MESSAGE_MAX_FIELDS = 48,
    MESSAGE_MAX_FINDINGS = 24,
};

/* Bits 1-24 of a first-generation message. */
enum {
    MESSAGE_SYNC_NORMAL = 0xFFFE2F,
    MESSAGE_SYNC_SELF_TEST = 0xFFFED0,
};

enum bit_trust {
    BIT_ABSENT,   /* not in the input */
    BIT_DOUBTFUL, /* shown, but neither believed nor held against the beacon */
    BIT_TRUSTED,
};

enum beacon_type {
    BEACON_UNKNOWN,
    BEACON_EPIRB,
    BEACON_ELT,
    BEACON_ELT_DT,
    BEACON_PLB,
    BEACON_SHIP_SECURITY,
    BEACON_SYSTEM, /* orbitography, reference and calibration transmitters */
};

struct field;

struct protocol {
    const char *name; /* stable: "standard_location_test" */
    const char *title;
    int generation;
    const struct field *layout; /* see field.h */
    bool unassigned;            /* a spare code: it can be read, but not asked for */
};

struct message {
    int generation; /* 1 or 2 */
    const struct protocol *protocol;

    int bit_count; /* the last bit present; 112, 144 or 250 unless typed in a shorter form */
    uint8_t bits[MESSAGE_MAX_BITS];     /* after correction, one a byte; bit 1 is bits[0] */
    uint8_t raw_bits[MESSAGE_MAX_BITS]; /* as received */
    uint8_t trust[MESSAGE_MAX_BITS];    /* an enum bit_trust for each */
    int corrected_bits;

    char hex_id[MESSAGE_HEX_ID_SIZE]; /* 15 digits; second generation: 23 */
    int country_code;
    enum beacon_type beacon_type;

    bool id_only;      /* typed as a beacon ID */
    bool long_format;  /* first generation: the format flag is set, whatever bit_count is */
    bool cut_off;      /* long by that flag, but the beacon stopped after bit 112 */
    bool mode_known;   /* the input tells a self-test from a normal burst */
    bool self_test;    /* by its frame sync, or its spreading sequences */
    bool test;         /* coded with a test protocol */
    bool cancellation; /* withdraws an alert */
    bool distress;     /* none of those three, nor a system beacon's */
    bool rls;          /* the beacon has the return link service */

    bool has_position;
    struct position position;
    double position_step_deg; /* of the finest position field that was used */

    int field_count;
    const struct field *fields[MESSAGE_MAX_FIELDS]; /* those present, in the order of their bits */
    int finding_count;
    struct finding findings[MESSAGE_MAX_FINDINGS];
};

/* What a receiver made of a burst. The arrays hold a bit a byte, sync included. */
struct reception {
    int generation;
    const uint8_t *bits; /* after correction */
    int bit_count;       /* 112, 144 or 250; 0 where no message could be trusted */
    bool partial;        /* only bits 1-106 can be trusted */
    const uint8_t *raw_bits;
    const uint8_t *raw_bit_is_sure; /* too strong to be the channel's error */
    int raw_bit_count;
    bool self_test_codes; /* second generation */
};

/* Reads hex as people paste it, as if received without noise: wrong BCH bits are corrected where
 * that is possible, and are an error either way. Takes 15, 22, 28, 30 or 36 digits, and 23, 51 or
 * 63 of the second generation. `text` is any `length` bytes. */
bool message_from_hex(struct message *message, const char *text, size_t length,
                      struct refusal *refusal);

/* Reads 112, 144 or 250 bits in the same way. Returns false for any other count. */
bool message_from_bits(struct message *message, const uint8_t *bits, int bit_count);

/* Reads a received burst. A sure bit that had to be corrected is an error, and so is a BCH code
 * that no choice of the unsure bits would satisfy; what noise may have caused is not.
 * Returns false where there is no message to believe: then only the findings count. */
bool message_from_reception(struct message *message, const struct reception *reception);

bool message_has_error(const struct message *message);

/* Whether the coding is that of a distress, whatever the mode: not a test, a cancellation or a
 * system beacon. */
bool message_may_be_distress(const struct message *message);

/* Whether sending `raw_bits` could reach a rescue centre as a real alert or its cancellation, by
 * the most cautious reading. It could, unless the message is a self-test to the bit, or is
 * test-coded both as it stands and as a satellite would correct it. */
bool message_could_alert(const struct message *message);

/* False for the protocol whose bits 107-144 are free, orbitography. Reads bits 25-39. */
bool message_defines_second_bch(const uint8_t *bits);

/* Each writes the bits present in their usual hex form, and returns `text`. */
char *message_hex(const struct message *message, char text[MESSAGE_HEX_SIZE]);
char *message_raw_hex(const struct message *message, char text[MESSAGE_HEX_SIZE]);

/* Moffset: the minute past each hour at which a beacon with this ID listens for the return link.
 * It applies to an RLS beacon, and may to a second-generation ID, which does not show that. */
int message_moffset(const struct message *message);
bool message_moffset_applies(const struct message *message);

/* "EPIRB", "ELT(DT)" and so on; NULL for BEACON_UNKNOWN. */
const char *beacon_type_name(enum beacon_type type);
