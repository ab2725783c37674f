/* The main field of a second-generation message: who the beacon is, and where.
 *
 *     1-154 main field | 155-202 rotating field | 203-250 BCH
 *
 * No bit marks a self-test: that differs in its spreading sequences. */
#include "decoder/bits.h"
#include "decoder/gen2/gen2.h"
#include "decoder/rules.h"

enum {
    SYSTEM_TAC_FIRST = 65521,
};

#define FRACTION     (DEGREES(1) / 32768.0)
#define SEVEN_SPACES 0x24924924924

/* Bits 44-90 */

static const struct field position[] = {
    CONDITION(NULL, .name = "can_locate", .word = "yes", .label = "Can encode a position"),
    HEMISPHERE(LATITUDE, 44, "Latitude, hemisphere"),
    ANGLE(LATITUDE, 45, 51, "Latitude, degrees", DEGREES(1), 90, "1"),
    ANGLE(LATITUDE, 52, 66, "Latitude, fraction", FRACTION, 32767, "000001111100000"),
    HEMISPHERE(LONGITUDE, 67, "Longitude, hemisphere"),
    ANGLE(LONGITUDE, 68, 75, "Longitude, degrees", DEGREES(1), 180, "1"),
    ANGLE(LONGITUDE, 76, 90, "Longitude, fraction", FRACTION, 32767, "111110000011111"),
    END,
};

static const struct field never_a_position[] = {
    CODE(44, 66, "Latitude", "11111111000001111100000", "the beacon cannot encode a position",
         .name = "can_locate", .word = "no"),
    CODE(67, 90, "Longitude", "111111111111110000011111", "the beacon cannot encode a position"),
    END,
};

/* Bits 91-137 */

#define VESSEL_ID(code, word_, meaning)                                                            \
    CODE(91, 93, "Vessel ID type", code, meaning, .name = "vessel_id", .word = (word_))

static const struct field no_vessel[] = {
    VESSEL_ID("000", "none", "none"),
    HEX(94, 137, "national_id", "Zeros, or national use", .preset = "0"),
    END,
};

static const struct choice no_mmsi[] = {OPTION(111111, "none", "none"), NO_MORE};
static const struct choice no_ais[] = {OPTION(10922, "none", "no AIS"), NO_MORE};

static const struct field by_mmsi[] = {
    VESSEL_ID("001", "mmsi", "MMSI"),
    NUMBER(94, 123, "mmsi", "MMSI", 0, 999999999, .choices = no_mmsi),
    NUMBER(124, 137, "ais", "EPIRB-AIS identity, last four digits", 0, 9999, .choices = no_ais,
           .preset = "none"),
    END,
};

static const struct choice blank[] = {OPTION(SEVEN_SPACES, "none", "none"), NO_MORE};

static const struct spelling call_sign = {
    .length = 7,
    .justification = JUSTIFY_LEFT,
    .description = "up to seven characters (A-Z 0-9 - /)",
};

static const struct field by_call_sign[] = {
    VESSEL_ID("010", "call_sign", "radio call sign"),
    TEXT(94, 135, "call_sign", "Radio call sign", &call_sign, .choices = blank),
    FIXED(136, 137, "Spare", "00"),
    END,
};

static const struct field by_registration[] = {
    VESSEL_ID("011", "registration", "aircraft registration"),
    TEXT(94, 135, "registration", "Aircraft registration", &spelling_registration,
         .choices = blank),
    FIXED(136, 137, "Spare", "00"),
    END,
};

static const struct choice no_operator[] = {OPTION(0, "none", "left out"), NO_MORE};

static const struct field by_address[] = {
    VESSEL_ID("100", "address", "aircraft address"),
    HEX(94, 117, "address", "Aircraft 24-bit address"),
    TEXT(118, 132, "operator_3ld", "Aircraft operator (ZGA: none)", &spelling_operator,
         .choices = no_operator, .preset = "none"),
    FIXED(133, 137, "Spare", "0"),
    END,
};

static const struct field by_operator[] = {
    VESSEL_ID("101", "operator", "aircraft operator and serial number"),
    TEXT(94, 108, "operator", "Aircraft operator", &spelling_operator),
    NUMBER(109, 120, "operator_serial", "Operator's serial number", 1, 4095),
    FIXED(121, 137, "Spare", "1"),
    END,
};

static void check_spare_id(struct message *message)
{
    breach(message, RULE_UNASSIGNED_CODE, 91, 93, "(Vessel ID type) hold 110, a spare code");
}

static const struct field spare_id[] = {
    CODE(91, 93, "Vessel ID type", "110", "spare"),
    HEX(94, 137, "id_data", "Undefined", .spare = true),
    CHECK(check_spare_id),
    END,
};

static void check_system_test(struct message *message)
{
    if (!message->test)
        breach(message, RULE_SYSTEM_TEST_ID, 91, 93,
               "mark a system test, which is valid only with the test flag in bit 43");
}

static const struct field system_test[] = {
    VESSEL_ID("111", "system_test", "system test"),
    HEX(94, 137, "test_data", "System test data", .preset = "0"),
    CHECK(check_system_test),
    END,
};

/* The whole field */

static const struct remark tac_uses[] = {
    {0, 9999, "below the numbers that models are given"},
    {18000, SYSTEM_TAC_FIRST - 1, "above the numbers that models are given"},
    {SYSTEM_TAC_FIRST, 65535, "system beacon"},
    NO_MORE,
};

static const struct choice beacon_types[] = {
    OPTION(0, "elt", "ELT", .is.beacon = BEACON_ELT),
    OPTION(1, "epirb", "EPIRB", .is.beacon = BEACON_EPIRB),
    OPTION(2, "plb", "PLB", .is.beacon = BEACON_PLB),
    OPTION(3, "elt_dt", "ELT(DT)", .is.beacon = BEACON_ELT_DT),
    OPTION(7, "system", "system beacon", .is.beacon = BEACON_SYSTEM),
    NO_MORE,
};

static void check_beacon_type(struct message *message)
{
    uint64_t tac = bits_get(message->bits, 1, 16);
    if ((tac >= SYSTEM_TAC_FIRST) != (message->beacon_type == BEACON_SYSTEM))
        breach(message, RULE_SYSTEM_BEACON_TAC, 138, 140,
               "and the TAC %d in bits 1-16 disagree on whether this is a system beacon", (int)tac);
    if (message->rls && message->beacon_type == BEACON_ELT_DT)
        breach(message, RULE_ELT_DT_WITH_RLS, 42, 42,
               "enables the return link, which an ELT(DT) (bits 138-140) never has");
}

static const struct field body[] = {
    NUMBER(1, 16, "tac", "Type approval certificate", 0, 65535, .remarks = tac_uses),
    NUMBER(17, 30, "serial", "Serial number", 0, 16383),
    COUNTRY(31, 40),
    FLAG(41, "homing", "Homing signal", "yes"),
    FLAG(42, "rls", "Return link enabled", "no", .is.rls = true),
    BY_TURNS(position, never_a_position),
    ONE_OF(no_vessel, by_mmsi, by_call_sign, by_registration, by_address, by_operator, spare_id,
           system_test),
    CHOICE(138, 140, "beacon", "Beacon type", beacon_types, .preset = "elt"),
    INCLUDE(gen2_rotating_field),
    PARITY(203, 250, "BCH"),
    CHECK(check_beacon_type),
    END,
};

static const struct field operational[] = {
    CODE(43, 43, "Test flag", "0", "operational"),
    INCLUDE(body),
    END,
};

static const struct field test[] = {
    CODE(43, 43, "Test flag", "1", "test", .is.test = true),
    INCLUDE(body),
    END,
};

const struct protocol gen2_protocols[] = {
    {"second_generation", "Second generation", 2, operational, false},
    {"second_generation_test", "Second generation, test", 2, test, false},
    NO_MORE,
};
