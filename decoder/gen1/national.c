/* The national location protocols: an 18-bit number from the national authority, and a position to
 * two minutes of arc that the second field may refine to four seconds. */
#include "decoder/gen1/gen1.h"

static const struct field with_offsets[] = {
    CODE(110, 110, "Additional data flag", "1", "bits 113-126 hold offsets"),
    OFFSET_SIGN(LATITUDE, 113, "Latitude offset, sign"),
    OFFSET(LATITUDE, 114, 115, "Latitude offset, minutes", MINUTES(1), 3, "0"),
    OFFSET(LATITUDE, 116, 119, "Latitude offset, seconds", SECONDS(4), 14, "1"),
    OFFSET_SIGN(LONGITUDE, 120, "Longitude offset, sign"),
    OFFSET(LONGITUDE, 121, 122, "Longitude offset, minutes", MINUTES(1), 3, "0"),
    OFFSET(LONGITUDE, 123, 126, "Longitude offset, seconds", SECONDS(4), 14, "1"),
    END,
};

static const struct field without_offsets[] = {
    CODE(110, 110, "Additional data flag", "0", "bits 113-126 are for national use"),
    HEX(113, 126, "national_data", "National use in place of offsets", .preset = "0"),
    END,
};

static const struct field long_form[] = {
    LONG_FORMAT,
    FIXED(107, 109, "Fixed bits", "110"),
    ONE_OF(with_offsets, without_offsets),
    HEX(127, 132, "national_use", "National use", .preset = "0"),
    PARITY(133, 144, "BCH-2"),
    END,
};

static const struct field body[] = {
    HEMISPHERE(LATITUDE, 59, "Latitude, hemisphere"),
    ANGLE(LATITUDE, 60, 66, "Latitude, degrees", DEGREES(1), 90, "1"),
    ANGLE(LATITUDE, 67, 71, "Latitude, minutes", MINUTES(2), 29, "0"),
    HEMISPHERE(LONGITUDE, 72, "Longitude, hemisphere"),
    ANGLE(LONGITUDE, 73, 80, "Longitude, degrees", DEGREES(1), 180, "1"),
    ANGLE(LONGITUDE, 81, 85, "Longitude, minutes", MINUTES(2), 29, "0"),
    POSITION_SOURCE(111),
    HOMING_121_5(112, "yes"),
    ONE_OF(long_form, gen1_legacy_short),
    END,
};

/* clang-format off */
#define NATIONAL(name, title, code, trait, serial_preset) \
    GEN1("national_location_" name, "National location, " title, ((const struct field[]){ \
        INCLUDE(gen1_location_frame), \
        CODE(37, 40, "Protocol code", code, "national " title, trait), \
        NUMBER(41, 58, "serial", "National serial number", 0, 262143, .preset = (serial_preset)), \
        INCLUDE(body), \
        END}))
/* clang-format on */

const struct protocol gen1_national_protocols[] = {
    NATIONAL("elt", "ELT", "1000", .is.beacon = BEACON_ELT, NULL),
    NATIONAL("epirb", "EPIRB", "1010", .is.beacon = BEACON_EPIRB, NULL),
    NATIONAL("plb", "PLB", "1011", .is.beacon = BEACON_PLB, NULL),
    NATIONAL("test", "test", "1111", .is.test = true, "0"),
    NO_MORE,
};
