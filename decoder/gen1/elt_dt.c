/* The ELT(DT) location protocol (code 1001), for tracking an aircraft in distress.
 *
 * Bits 41-42 say how bits 43-66 name the aircraft; all zeros or all ones there mark a test. One
 * beacon sends three kinds of message by turns: its position, its operator with a coarse position,
 * and after it is switched off, a cancellation. */
#include <math.h>

#include "decoder/bits.h"
#include "decoder/coordinates.h"
#include "decoder/gen1/gen1.h"
#include "decoder/rules.h"

enum {
    FRESHNESS_OLD = 1,
};

static const struct choice activations[] = {
    OPTION(0, "manual", "manual"),
    OPTION(1, "automatic", "automatic, by the beacon"),
    OPTION(2, "external", "automatic, by external means"),
    NO_MORE,
};

static const double altitudes_m[] = {400,  800,  1200, 1600, 2200, 2800,  3400,     4000,
                                     4800, 5600, 6600, 7600, 8800, 10000, INFINITY, 0};

static const struct field flight[] = {
    INCLUDE(gen1_half_degrees),
    CHOICE(107, 108, "activation", "Activation", activations, .preset = "manual"),
    SCALE(109, 112, "altitude_m", "Altitude", altitudes_m, .unit = "m",
          .preset_with_fix = "unknown"),
    END,
};

static const struct choice freshnesses[] = {
    OPTION(3, "current", "up to 2 s old"),
    OPTION(2, "recent", "2 to 60 s old"),
    OPTION(FRESHNESS_OLD, "old", "over 60 s old, or no position"),
    NO_MORE,
};

static void check_freshness(struct message *message)
{
    if (coordinates_are_default(message) && bits_get(message->bits, 113, 114) != FRESHNESS_OLD)
        breach(message, RULE_FRESH_WITHOUT_POSITION, 113, 114,
               "call the position fresh, but bits 67-85 give none; they must then be 01");
}

static const struct field position[] = {
    CONDITION(NULL, .name = "content", .word = "position", .label = "Kind of message"),
    INCLUDE(flight),
    CHOICE(113, 114, "freshness", "Age of the position", freshnesses, .preset = "old",
           .preset_with_fix = "current"),
    INCLUDE(gen1_half_degree_offsets),
    CHECK(check_freshness),
    END,
};

static const struct field rotating_operator[] = {
    CODE(115, 117, "Rotating field type", "000", "aircraft operator", .name = "content",
         .word = "operator"),
    TEXT(118, 132, "operator_3ld", "Aircraft operator (ZGA: none)", &spelling_operator),
    END,
};

static bool is_spare_rotating_type(const struct message *message)
{
    return bits_get(message->bits, 115, 117) != 0;
}

static const struct field rotating_spare[] = {
    CONDITION(is_spare_rotating_type),
    CHOICE(115, 117, "rotating_type", "Rotating field type", NULL, .spare = true),
    HEX(118, 132, "rotating_data", "Undefined", .spare = true),
    END,
};

static const struct field rotating[] = {
    INCLUDE(flight),
    CODE(113, 114, "Age of the position", "00", "a rotating field follows"),
    ONE_OF(rotating_operator, rotating_spare),
    END,
};

static const struct field cancellation[] = {
    CODE(67, 75, "Fixed sequence", "111111010", "cancellation", .id_pattern = "011111111",
         .name = "content", .word = "cancellation", .is.cancellation = true),
    CODE(76, 85, "Fixed sequence", "1111111010", "cancellation", .id_pattern = "0111111111"),
    FIXED(107, 114, "Fixed sequence", "00111100", .meaning = "cancellation"),
    FIXED(115, 123, "Fixed sequence", "011110000", .meaning = "cancellation"),
    FIXED(124, 132, "Fixed sequence", "011110000", .meaning = "cancellation"),
    END,
};

static const struct field body[] = {
    INCLUDE(gen1_always_long),
    CODE(37, 40, "Protocol code", "1001", "ELT(DT) location", .is.beacon = BEACON_ELT_DT),
    /* A cancellation also has 00 in bits 113-114, so it is looked for first. */
    BY_TURNS(position, cancellation, rotating),
    CHECK(gen1_check_whole),
    END,
};

static const struct field by_address[] = {
    CODE(41, 42, "Identity type", "00", "aircraft address"),
    HEX(43, 66, "address", "Aircraft 24-bit address"),
    END,
};

static const struct field by_operator[] = {
    CODE(41, 42, "Identity type", "01", "aircraft operator and serial number"),
    TEXT(43, 57, "operator", "Aircraft operator", &spelling_operator),
    NUMBER(58, 66, "serial", "Operator's serial number", 1, 511),
    END,
};

static const struct field by_serial[] = {
    CODE(41, 42, "Identity type", "10", "TAC and serial number"),
    NUMBER(43, 52, "tac", "Type approval certificate", 1, 1023),
    NUMBER(53, 66, "serial", "Serial number", 1, 16383),
    END,
};

static const struct choice identity_types[] = {
    OPTION(0, "address", "aircraft address"),
    OPTION(1, "operator", "aircraft operator and serial number"),
    OPTION(2, "serial", "TAC and serial number"),
    NO_MORE,
};

static const struct field all_zeros[] = {
    CODE(43, 66, "Identity", "0", "test", .name = "identity", .word = "zeros", .is.test = true),
    END,
};

static const struct field all_ones[] = {
    CODE(43, 66, "Identity", "1", "test", .name = "identity", .word = "ones", .is.test = true),
    END,
};

static const struct field test[] = {
    CHOICE(41, 42, "identity_type", "Identity type", identity_types, .preset = "address"),
    ONE_OF(all_zeros, all_ones),
    END,
};

static const struct field reserved[] = {
    CHOICE(41, 42, "identity_type", "Identity type", identity_types),
    HEX(43, 66, "data", "Undefined"),
    END,
};

/* clang-format off */
#define ELT_DT(ENTRY, name, title, identity) \
    ENTRY("elt_dt_location_" name, "ELT(DT) location, " title, ((const struct field[]){ \
        INCLUDE(gen1_location_frame), INCLUDE(identity), INCLUDE(body), END}))
/* clang-format on */

const struct protocol gen1_elt_dt_protocols[] = {
    ELT_DT(GEN1, "test", "test", test),
    ELT_DT(GEN1, "address", "with 24-bit address", by_address),
    ELT_DT(GEN1, "operator", "with aircraft operator", by_operator),
    ELT_DT(GEN1, "serial", "with serial number", by_serial),
    ELT_DT(GEN1_UNASSIGNED, "reserved", "reserved identity type", reserved),
    NO_MORE,
};
