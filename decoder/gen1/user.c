/* The user protocols (bit 26 = 1). Bits 37-39 name the protocol and bits 40-85 the beacon.
 *
 * A short message ends with an emergency code. A long one, the user-location form, has a position
 * to four minutes of arc in its second field; orbitography and national users have none. */
#include <math.h>
#include <string.h>

#include "decoder/bits.h"
#include "decoder/gen1/gen1.h"
#include "decoder/rules.h"

#define DIGITS  "0123456789"
#define LETTERS "ABCDEFGHIJKLMNOPQRSTUVWXYZ"

/* Bits 107-112 of a short message */

static const struct choice activations[] = {
    OPTION(0, "manual", "manual only"),
    OPTION(1, "automatic", "manual or automatic"),
    NO_MORE,
};

static const struct choice maritime_emergencies[] = {
    OPTION(0, "unspecified", "unspecified distress"),
    OPTION(1, "fire", "fire or explosion"),
    OPTION(2, "flooding", "flooding"),
    OPTION(3, "collision", "collision"),
    OPTION(4, "grounding", "grounding"),
    OPTION(5, "listing", "listing, in danger of capsizing"),
    OPTION(6, "sinking", "sinking"),
    OPTION(7, "adrift", "disabled and adrift"),
    OPTION(8, "abandoning", "abandoning ship"),
    NO_MORE,
};

static const struct field no_emergency[] = {
    CODE(107, 107, "Emergency code flag", "0", "no emergency code"),
    HEX(109, 112, "national_code", "National use", .preset = "0"),
    END,
};

static const struct field maritime_emergency[] = {
    CODE(107, 107, "Emergency code flag", "1", "an emergency code follows"),
    CHOICE(109, 112, "emergency", "Nature of distress", maritime_emergencies),
    END,
};

static const struct field other_emergency[] = {
    CODE(107, 107, "Emergency code flag", "1", "an emergency code follows"),
    FLAG(109, "fire", "Fire", "no"),
    FLAG(110, "medical_help", "Medical help needed", "no"),
    FLAG(111, "disabled", "Disabled", "no"),
    FIXED(112, 112, "Spare", "0"),
    END,
};

static const struct field maritime_short[] = {
    INCLUDE(gen1_short),
    CHOICE(108, 108, "activation", "Activation", activations, .preset = "automatic"),
    ONE_OF(no_emergency, maritime_emergency),
    END,
};

static const struct field other_short[] = {
    INCLUDE(gen1_short),
    CHOICE(108, 108, "activation", "Activation", activations, .preset = "manual"),
    ONE_OF(no_emergency, other_emergency),
    END,
};

/* Bits 107-132 of a user-location message */

static const struct field location[] = {
    INCLUDE(gen1_long),
    POSITION_SOURCE(107),
    HEMISPHERE(LATITUDE, 108, "Latitude, hemisphere"),
    ANGLE(LATITUDE, 109, 115, "Latitude, degrees", DEGREES(1), 90, "1"),
    ANGLE(LATITUDE, 116, 119, "Latitude, minutes", MINUTES(4), 14, "0"),
    HEMISPHERE(LONGITUDE, 120, "Longitude, hemisphere"),
    ANGLE(LONGITUDE, 121, 128, "Longitude, degrees", DEGREES(1), 180, "1"),
    ANGLE(LONGITUDE, 129, 132, "Longitude, minutes", MINUTES(4), 14, "0"),
    END,
};

/* Bits 84-85 */

static const struct choice homing_devices[] = {
    OPTION(0, "none", "none"),
    OPTION(1, "121.5", "121.5 MHz"),
    OPTION(2, "sart", "9 GHz SART"),
    OPTION(3, "other", "another device"),
    NO_MORE,
};

#define HOMING CHOICE(84, 85, "homing", "Homing device", homing_devices, .preset = "121.5")

/* Maritime user and radio call sign user */

static const struct spelling six_digits = {.length = 6, .alphabet = DIGITS};

static const struct spelling six_characters = {
    .length = 6,
    .justification = JUSTIFY_RIGHT,
    .description = "up to six characters (A-Z 0-9 - /)",
};

static const struct spelling call_sign = {
    .length = 7,
    .final_bcd_digits = 3,
    .justification = JUSTIFY_LEFT,
    .description = "up to four letters or digits, then up to three digits",
};

static const struct spelling beacon_number = {
    .length = 1,
    .alphabet = DIGITS LETTERS,
    .description = "one digit or letter",
};

static bool is_not_an_mmsi(const struct message *message)
{
    char text[BAUDOT_TEXT_SIZE];
    baudot_read(&six_digits, bits_get(message->bits, 40, 75), text);
    return strchr(text, BAUDOT_UNASSIGNED);
}

static const struct field ship_by_mmsi[] = {
    MMSI(40, 75, &six_digits),
    END,
};

static const struct field ship_by_call_sign[] = {
    CONDITION(is_not_an_mmsi),
    TEXT(40, 75, "call_sign", "Radio call sign", &six_characters),
    END,
};

static const struct field ship_beacon[] = {
    TEXT(76, 81, "beacon_number", "Beacon number on the vessel", &beacon_number, .preset = "0"),
    FIXED(82, 83, "Spare", "00"),
    HOMING,
    END,
};

static const struct field maritime[] = {
    CODE(37, 39, "Protocol code", "010", "maritime user", .is.beacon = BEACON_EPIRB),
    ONE_OF(ship_by_mmsi, ship_by_call_sign),
    INCLUDE(ship_beacon),
    END,
};

static const struct field radio_call_sign[] = {
    CODE(37, 39, "Protocol code", "110", "radio call sign user", .is.beacon = BEACON_EPIRB),
    TEXT(40, 75, "call_sign", "Radio call sign", &call_sign),
    INCLUDE(ship_beacon),
    END,
};

/* Aviation user */

static const struct field aviation[] = {
    CODE(37, 39, "Protocol code", "001", "aviation user", .is.beacon = BEACON_ELT),
    TEXT(40, 81, "registration", "Aircraft registration", &spelling_registration),
    NUMBER(82, 83, "elt_number", "ELT number on the aircraft", 0, 3, .preset = "0"),
    HOMING,
    END,
};

/* Test user */

static const struct field test[] = {
    CODE(37, 39, "Protocol code", "111", "test user", .is.test = true),
    HEX(40, 85, "data", "Test data", .preset = "0"),
    END,
};

/* Serial user: bits 40-42 give the type */

static const struct field without_tac[] = {
    CODE(43, 43, "TAC flag", "0", "bits 74-83 are for national use"),
    HEX(74, 83, "more_national_use", "National use", .preset = "0"),
    END,
};

static const struct field with_tac[] = {
    CODE(43, 43, "TAC flag", "1", "bits 74-83 hold the TAC"),
    NUMBER(74, 83, "tac", "Type approval certificate", 1, 1023),
    END,
};

static bool is_united_states_without_tac(const struct message *message)
{
    uint64_t country = bits_get(message->bits, 27, 36);
    return country >= 366 && country <= 369 && !bits_get(message->bits, 43, 43);
}

/* Not in C/S T.001, though its example follows it; the layout is AMSA's (unconfirmed). */
static const struct field united_states[] = {
    CONDITION(is_united_states_without_tac),
    NUMBER(44, 51, "us_manufacturer", "US manufacturer", 0, INFINITY, .aside = true),
    NUMBER(52, 63, "us_sequence", "US sequence number", 0, INFINITY, .aside = true),
    NUMBER(64, 67, "us_model", "US model", 0, INFINITY, .aside = true),
    NUMBER(68, 75, "us_run", "US production run", 0, INFINITY, .aside = true),
    NUMBER(76, 83, "us_national_use", "US national use", 0, INFINITY, .aside = true),
    END,
};

static const struct field elsewhere[] = {END};

static const struct field serial_user[] = {
    CODE(37, 39, "Protocol code", "011", "serial user"),
    ONE_OF(without_tac, with_tac),
    HOMING,
    END,
};

static const struct field serial_number[] = {
    NUMBER(44, 63, "serial", "Serial number", 0, 1048575),
    HEX(64, 73, "national_use", "National use", .preset = "0"),
    ONE_OF(elsewhere, united_states),
    INCLUDE(serial_user),
    END,
};

static const struct field serial_elt[] = {
    CODE(40, 42, "Beacon type", "000", "ELT with serial number", .is.beacon = BEACON_ELT),
    INCLUDE(serial_number),
    END,
};

static const struct spelling six_bit_operator = {
    .length = 3,
    .alphabet = LETTERS,
    .description = "three letters",
};

static const struct field serial_operator[] = {
    CODE(40, 42, "Beacon type", "001", "ELT with aircraft operator", .is.beacon = BEACON_ELT),
    TEXT(44, 61, "operator", "Aircraft operator", &six_bit_operator),
    NUMBER(62, 73, "serial", "Operator's serial number", 1, 4095),
    INCLUDE(serial_user),
    END,
};

static const struct field serial_address[] = {
    CODE(40, 42, "Beacon type", "011", "ELT with aircraft address", .is.beacon = BEACON_ELT),
    HEX(44, 67, "address", "Aircraft 24-bit address"),
    NUMBER(68, 73, "elt_number", "ELT number on the aircraft", 0, 63, .preset = "0"),
    INCLUDE(serial_user),
    END,
};

static void check_float_free(struct message *message)
{
    if (!message->long_format && !bits_get(message->bits, 108, 108))
        breach(message, RULE_FLOAT_FREE_MANUAL, 108, 108,
               "says manual activation only, but bits 40-42 say that the EPIRB floats free");
}

static const struct field serial_float_free[] = {
    CODE(40, 42, "Beacon type", "010", "float-free EPIRB", .is.beacon = BEACON_EPIRB),
    INCLUDE(serial_number),
    CHECK(check_float_free),
    END,
};

static const struct field serial_epirb[] = {
    CODE(40, 42, "Beacon type", "100", "non-float-free EPIRB", .is.beacon = BEACON_EPIRB),
    INCLUDE(serial_number),
    END,
};

static const struct field serial_plb[] = {
    CODE(40, 42, "Beacon type", "110", "PLB", .is.beacon = BEACON_PLB),
    INCLUDE(serial_number),
    END,
};

static const struct field serial_spare[] = {
    CHOICE(40, 42, "beacon", "Beacon type", NULL),
    INCLUDE(serial_number),
    END,
};

/* National user */

static const struct field national_short[] = {
    SHORT_FORMAT,
    HEX(107, 112, "more_data", "National use", .preset = "0"),
    END,
};

static const struct field national_long[] = {
    LONG_FORMAT,
    HEX(107, 132, "more_data", "National use", .preset = "0"),
    PARITY(133, 144, "BCH-2"),
    END,
};

static const struct field national[] = {
    INCLUDE(gen1_user_frame),
    CODE(37, 39, "Protocol code", "100", "national user"),
    HEX(40, 85, "data", "National use"),
    ONE_OF(national_short, national_long),
    CHECK(gen1_check_whole),
    END,
};

/* Orbitography. Bits 40-85 are defined by C/S T.006, and follow two other decoders here. */

static const struct field orbitography_long[] = {
    LONG_FORMAT,
    HEX(107, 144, "more_data", "Undefined", .preset = "0"),
    END,
};

static const struct field orbitography[] = {
    INCLUDE(gen1_user_frame),
    CODE(37, 39, "Protocol code", "000", "orbitography", .is.beacon = BEACON_SYSTEM),
    TEXT(40, 81, "name", "Name", &spelling_registration, .unconfirmed = true),
    FIXED(82, 85, "Padding", "0000", .unconfirmed = true),
    ONE_OF(gen1_undefined_short, orbitography_long),
    END,
};

/* clang-format off */
#define USER(identity, tail) \
    ((const struct field[]){INCLUDE(gen1_user_frame), INCLUDE(identity), INCLUDE(tail), END})
#define BOTH_FORMS(ENTRY, name, title, identity, short_tail) \
    ENTRY(name, title, USER(identity, short_tail)), \
    ENTRY(name "_location", title ", with location", USER(identity, location))
/* clang-format on */

const struct protocol gen1_user_protocols[] = {
    BOTH_FORMS(GEN1, "maritime_user", "Maritime user", maritime, maritime_short),
    BOTH_FORMS(GEN1, "radio_call_sign_user", "Radio call sign user", radio_call_sign,
               maritime_short),
    BOTH_FORMS(GEN1, "aviation_user", "Aviation user", aviation, other_short),
    BOTH_FORMS(GEN1, "serial_elt_user", "Serial user, ELT", serial_elt, other_short),
    BOTH_FORMS(GEN1, "serial_operator_user", "Serial user, ELT with aircraft operator",
               serial_operator, other_short),
    BOTH_FORMS(GEN1, "serial_address_user", "Serial user, ELT with 24-bit address", serial_address,
               other_short),
    BOTH_FORMS(GEN1, "serial_float_free_user", "Serial user, float-free EPIRB", serial_float_free,
               maritime_short),
    BOTH_FORMS(GEN1, "serial_epirb_user", "Serial user, non-float-free EPIRB", serial_epirb,
               maritime_short),
    BOTH_FORMS(GEN1, "serial_plb_user", "Serial user, PLB", serial_plb, other_short),
    BOTH_FORMS(GEN1_UNASSIGNED, "serial_spare_user", "Serial user, spare type", serial_spare,
               other_short),
    BOTH_FORMS(GEN1, "test_user", "Test user", test, other_short),
    GEN1("national_user", "National user", national),
    GEN1("orbitography", "Orbitography", orbitography),
    NO_MORE,
};
