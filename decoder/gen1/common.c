/* The frame of a first-generation message, the rows that its protocols share, and the spare codes.
 *
 *     1-24 sync | 25-85 PDF-1 | 86-106 BCH-1 | 107-112 unprotected                   short
 *     1-24 sync | 25-85 PDF-1 | 86-106 BCH-1 | 107-132 PDF-2 | 133-144 BCH-2         long */
#include "decoder/gen1/gen1.h"
#include "decoder/rules.h"

static const struct field frame[] = {
    SYNC(1, 15, "Bit sync"),
    SYNC(16, 24, "Frame sync"),
    COUNTRY(27, 36),
    PARITY(86, 106, "BCH-1"),
    END,
};

const struct field gen1_user_frame[] = {
    INCLUDE(frame),
    CODE(26, 26, "Protocol flag", "1", "user protocol"),
    END,
};

const struct field gen1_location_frame[] = {
    INCLUDE(frame),
    CODE(26, 26, "Protocol flag", "0", "location protocol"),
    END,
};

const struct field gen1_short[] = {
    CODE(25, 25, "Format flag", "0", "short"),
    END,
};

const struct field gen1_long[] = {
    CODE(25, 25, "Format flag", "1", "long"),
    PARITY(133, 144, "BCH-2"),
    END,
};

const struct field gen1_always_long[] = {
    FIXED(25, 25, "Format flag", "1", .meaning = "long"),
    PARITY(133, 144, "BCH-2"),
    END,
};

static void check_legacy(struct message *message)
{
    breach(message, RULE_LEGACY_FORMAT, 25, 26,
           "mark a short location message, which only older editions of C/S T.001 allowed");
}

/* This follows AMSA's decoder (unconfirmed). */
const struct field gen1_legacy_short[] = {
    SHORT_FORMAT,
    FIXED(107, 110, "Fixed bits", "1101", .unconfirmed = true),
    CHECK(check_legacy),
    END,
};

const struct field gen1_half_degrees[] = {
    HEMISPHERE(LATITUDE, 67, "Latitude, hemisphere"),
    ANGLE(LATITUDE, 68, 75, "Latitude, half degrees", MINUTES(30), 180, "1"),
    HEMISPHERE(LONGITUDE, 76, "Longitude, hemisphere"),
    ANGLE(LONGITUDE, 77, 85, "Longitude, half degrees", MINUTES(30), 360, "1"),
    END,
};

const struct field gen1_half_degree_offsets[] = {
    OFFSET_SIGN(LATITUDE, 115, "Latitude offset, sign"),
    OFFSET(LATITUDE, 116, 119, "Latitude offset, minutes", MINUTES(1), 15, "0"),
    OFFSET(LATITUDE, 120, 123, "Latitude offset, seconds", SECONDS(4), 14, "1"),
    OFFSET_SIGN(LONGITUDE, 124, "Longitude offset, sign"),
    OFFSET(LONGITUDE, 125, 128, "Longitude offset, minutes", MINUTES(1), 15, "0"),
    OFFSET(LONGITUDE, 129, 132, "Longitude offset, seconds", SECONDS(4), 14, "1"),
    END,
};

const struct choice gen1_position_sources[] = {
    OPTION(0, "external", "external navigation device"),
    OPTION(1, "internal", "internal navigation device"),
    NO_MORE,
};

void gen1_check_whole(struct message *message)
{
    if (message->cut_off && message->self_test)
        add_finding(message, RULE_CUT_OFF, MESSAGE_SHORT_BITS + 1, MESSAGE_LONG_BITS,
                    "Bits 113-144 are missing; only a location beacon that is not an ELT(DT) may "
                    "stop its self-test after bit 112.");
}

const struct field gen1_undefined_short[] = {
    SHORT_FORMAT,
    HEX(107, 112, "more_data", "Undefined", .preset = "0"),
    END,
};

static const struct field spare_long[] = {
    LONG_FORMAT,
    HEX(107, 132, "more_data", "Undefined", .preset = "0"),
    PARITY(133, 144, "BCH-2"),
    END,
};

static void check_spare_user(struct message *message)
{
    breach(message, RULE_UNASSIGNED_PROTOCOL, 37, 39,
           "hold the user code 101, which is kept for second-generation IDs and is never sent");
}

static const struct field spare_user[] = {
    INCLUDE(gen1_user_frame),
    CODE(37, 39, "Protocol code", "101", "spare: kept for the second generation"),
    HEX(40, 85, "data", "Undefined"),
    ONE_OF(gen1_undefined_short, spare_long),
    CHECK(check_spare_user),
    END,
};

static void check_spare_location(struct message *message)
{
    breach(message, RULE_UNASSIGNED_PROTOCOL, 37, 40, "hold a spare location protocol code");
}

static const struct field spare_location[] = {
    INCLUDE(gen1_location_frame),
    NUMBER(37, 40, "protocol_code", "Protocol code", 0, 1,
           .remarks = (const struct remark[]){{0, 1, "spare"}, NO_MORE}),
    HEX(41, 85, "data", "Undefined"),
    ONE_OF(spare_long, gen1_undefined_short),
    CHECK(check_spare_location),
    END,
};

const struct protocol gen1_spare_protocols[] = {
    GEN1_UNASSIGNED("spare_user", "Spare user code", spare_user),
    GEN1_UNASSIGNED("spare_location", "Spare location code", spare_location),
    NO_MORE,
};
