/* The standard location protocols: a 24-bit identity, and a position to a quarter of a degree that
 * the second field refines to four seconds of arc. */
#include "decoder/bits.h"
#include "decoder/gen1/gen1.h"
#include "decoder/rules.h"

static const struct field long_form[] = {
    LONG_FORMAT,
    FIXED(107, 110, "Fixed bits", "1101"),
    OFFSET_SIGN(LATITUDE, 113, "Latitude offset, sign"),
    OFFSET(LATITUDE, 114, 118, "Latitude offset, minutes", MINUTES(1), 30, "0"),
    OFFSET(LATITUDE, 119, 122, "Latitude offset, seconds", SECONDS(4), 14, "1"),
    OFFSET_SIGN(LONGITUDE, 123, "Longitude offset, sign"),
    OFFSET(LONGITUDE, 124, 128, "Longitude offset, minutes", MINUTES(1), 30, "0"),
    OFFSET(LONGITUDE, 129, 132, "Longitude offset, seconds", SECONDS(4), 14, "1"),
    PARITY(133, 144, "BCH-2"),
    END,
};

static const struct field position[] = {
    HEMISPHERE(LATITUDE, 65, "Latitude, hemisphere"),
    ANGLE(LATITUDE, 66, 74, "Latitude, quarter degrees", MINUTES(15), 360, "1"),
    HEMISPHERE(LONGITUDE, 75, "Longitude, hemisphere"),
    ANGLE(LONGITUDE, 76, 85, "Longitude, quarter degrees", MINUTES(15), 720, "1"),
    POSITION_SOURCE(111),
    ONE_OF(long_form, gen1_legacy_short),
    END,
};

static const struct field epirb_mmsi[] = {
    CODE(37, 40, "Protocol code", "0010", "EPIRB with MMSI", .is.beacon = BEACON_EPIRB),
    MMSI(41, 60, NULL),
    NUMBER(61, 64, "beacon_number", "Beacon number on the vessel", 0, 15, .preset = "0"),
    HOMING_121_5(112, "yes"),
    END,
};

static const struct field elt_address[] = {
    CODE(37, 40, "Protocol code", "0011", "ELT with aircraft address", .is.beacon = BEACON_ELT),
    HEX(41, 64, "address", "Aircraft 24-bit address"),
    HOMING_121_5(112, "yes"),
    END,
};

static const struct field elt_operator[] = {
    CODE(37, 40, "Protocol code", "0101", "ELT with aircraft operator", .is.beacon = BEACON_ELT),
    TEXT(41, 55, "operator", "Aircraft operator", &spelling_operator),
    NUMBER(56, 64, "serial", "Operator's serial number", 1, 511),
    HOMING_121_5(112, "yes"),
    END,
};

static const struct field tac_and_serial[] = {
    NUMBER(41, 50, "tac", "Type approval certificate", 1, 1023),
    NUMBER(51, 64, "serial", "Serial number", 1, 16383),
    HOMING_121_5(112, "yes"),
    END,
};

static const struct field elt_serial[] = {
    CODE(37, 40, "Protocol code", "0100", "ELT with serial number", .is.beacon = BEACON_ELT),
    INCLUDE(tac_and_serial),
    END,
};

static const struct field epirb_serial[] = {
    CODE(37, 40, "Protocol code", "0110", "EPIRB with serial number", .is.beacon = BEACON_EPIRB),
    INCLUDE(tac_and_serial),
    END,
};

static const struct field plb_serial[] = {
    CODE(37, 40, "Protocol code", "0111", "PLB with serial number", .is.beacon = BEACON_PLB),
    INCLUDE(tac_and_serial),
    END,
};

static void check_no_homer(struct message *message)
{
    if (bits_get(message->bits, 112, 112))
        breach(message, RULE_SHIP_SECURITY_HOMING, 112, 112,
               "says that a 121.5 MHz homer is fitted, which a ship security beacon may not have");
}

static const struct field ship_security[] = {
    CODE(37, 40, "Protocol code", "1100", "ship security", .is.beacon = BEACON_SHIP_SECURITY),
    MMSI(41, 60, NULL),
    FIXED(61, 64, "Fixed bits", "0000"),
    HOMING_121_5(112, "no"),
    CHECK(check_no_homer),
    END,
};

static const struct field test[] = {
    CODE(37, 40, "Protocol code", "1110", "standard test", .is.test = true),
    HEX(41, 64, "data", "Test data", .preset = "0"),
    HOMING_121_5(112, "yes"),
    END,
};

/* clang-format off */
#define STANDARD(name, title, identity) \
    GEN1("standard_location_" name, "Standard location, " title, ((const struct field[]){ \
        INCLUDE(gen1_location_frame), INCLUDE(identity), INCLUDE(position), END}))
/* clang-format on */

const struct protocol gen1_standard_protocols[] = {
    STANDARD("epirb_mmsi", "EPIRB with MMSI", epirb_mmsi),
    STANDARD("epirb_serial", "EPIRB with serial number", epirb_serial),
    STANDARD("elt_address", "ELT with 24-bit address", elt_address),
    STANDARD("elt_operator", "ELT with aircraft operator", elt_operator),
    STANDARD("elt_serial", "ELT with serial number", elt_serial),
    STANDARD("plb_serial", "PLB with serial number", plb_serial),
    STANDARD("ship_security", "ship security", ship_security),
    STANDARD("test", "test", test),
    NO_MORE,
};
