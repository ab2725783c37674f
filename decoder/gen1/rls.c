/* The RLS location protocol (code 1101), for beacons with the return link service.
 *
 * Bits 41-42 give the type. With 1111 in bits 43-46 an MMSI follows. Otherwise bits 43-52 are the
 * last three digits of a TAC or of a national RLS number, and the type gives the thousands. */
#include "decoder/bits.h"
#include "decoder/gen1/gen1.h"
#include "decoder/rules.h"

enum {
    NATIONAL_FIRST = 920,
    NATIONAL_LAST = 948,
    APPROVAL_NUMBER = 949,
    PROVIDER_GALILEO = 1,
};

static const struct choice providers[] = {
    OPTION(PROVIDER_GALILEO, "galileo", "Galileo"),
    OPTION(2, "glonass", "GLONASS"),
    OPTION(3, "bds", "BDS"),
    NO_MORE,
};

static void check_return_link(struct message *message)
{
    if (bits_get(message->bits, 109, 110) == 0)
        breach(message, RULE_RLS_NO_CAPABILITY, 109, 110,
               "say that the beacon takes neither type of return-link message");
    if (bits_get(message->bits, 113, 114) > PROVIDER_GALILEO && !message->test)
        breach(message, RULE_RLS_PROVIDER, 113, 114,
               "name a provider other than Galileo, which only the test protocol may do until "
               "that service is declared operational");
    if (bits_get(message->bits, 43, 52) == APPROVAL_NUMBER && !message->test)
        breach(message, RULE_RLS_APPROVAL_NUMBER, 43, 52,
               "hold 949, which is kept for type-approval testing but does not make this a test "
               "protocol");
}

static const struct field body[] = {
    INCLUDE(gen1_always_long),
    CODE(37, 40, "Protocol code", "1101", "RLS location", .is.rls = true),
    INCLUDE(gen1_half_degrees),
    POSITION_SOURCE(107),
    HOMING_121_5(108, "yes"),
    FLAG(109, "accepts_type_1", "Takes automatic acknowledgement", "yes"),
    FLAG(110, "accepts_type_2", "Takes manual messages", "no"),
    FLAG(111, "received_type_1", "Automatic acknowledgement received", "no"),
    FLAG(112, "received_type_2", "Manual message received", "no"),
    CHOICE(113, 114, "provider", "Return link provider", providers, .preset = "galileo"),
    INCLUDE(gen1_half_degree_offsets),
    CHECK(check_return_link),
    END,
};

static const struct choice vessel_beacons[] = {
    OPTION(0, "first_epirb", "first EPIRB on the vessel", .is.beacon = BEACON_EPIRB),
    OPTION(1, "second_epirb", "second EPIRB on the vessel", .is.beacon = BEACON_EPIRB),
    OPTION(2, "plb", "PLB", .is.beacon = BEACON_PLB),
    NO_MORE,
};

static const struct field mmsi[] = {
    CODE(43, 46, "Identity form", "1111", "MMSI"),
    MMSI(47, 66, NULL),
    END,
};

static const struct field vessel[] = {
    CHOICE(41, 42, "beacon", "Beacon type", vessel_beacons, .preset = "first_epirb"),
    INCLUDE(mmsi),
    END,
};

static const struct remark number_uses[] = {
    {700, 799, "special use, by letter of compatibility"},
    {APPROVAL_NUMBER, APPROVAL_NUMBER, "type-approval testing"},
    {950, 959, "not allocated"},
    NO_MORE,
};

static bool is_national(const struct message *message)
{
    uint64_t number = bits_get(message->bits, 43, 52);
    return number >= NATIONAL_FIRST && number <= NATIONAL_LAST;
}

/* clang-format off */
#define BY_TAC(thousands, tac_preset, serial_preset) ((const struct field[]){ \
    NUMBER(43, 52, "tac", "RLS type approval certificate", (thousands) + 1, \
           (thousands) + APPROVAL_NUMBER, .origin = (thousands), .remarks = number_uses, \
           .preset = (tac_preset)), \
    NUMBER(53, 66, "serial", "Serial number", 1, 16383, .preset = (serial_preset)), \
    END})
#define BY_NATIONAL_NUMBER(thousands) ((const struct field[]){ \
    CONDITION(is_national), \
    NUMBER(43, 52, "national_number", "National RLS number", (thousands) + NATIONAL_FIRST, \
           (thousands) + NATIONAL_LAST, .origin = (thousands)), \
    NUMBER(53, 66, "serial", "Serial number", 1, 16383), \
    END})
#define RLS(name, title, identity) \
    GEN1("rls_location_" name, "RLS location, " title, ((const struct field[]){ \
        INCLUDE(gen1_location_frame), INCLUDE(identity), INCLUDE(body), END}))
/* clang-format on */

static const struct field elt[] = {
    CODE(41, 42, "Beacon type", "00", "ELT", .is.beacon = BEACON_ELT),
    ONE_OF(BY_TAC(2000, NULL, NULL), BY_NATIONAL_NUMBER(2000)),
    END,
};

static const struct field epirb[] = {
    CODE(41, 42, "Beacon type", "01", "EPIRB", .is.beacon = BEACON_EPIRB),
    ONE_OF(BY_TAC(1000, NULL, NULL), BY_NATIONAL_NUMBER(1000)),
    END,
};

static const struct field plb[] = {
    CODE(41, 42, "Beacon type", "10", "PLB", .is.beacon = BEACON_PLB),
    ONE_OF(BY_TAC(3000, NULL, NULL), BY_NATIONAL_NUMBER(3000)),
    END,
};

static const struct field test[] = {
    CODE(41, 42, "Beacon type", "11", "test", .is.test = true),
    ONE_OF(BY_TAC(0, "949", "1"), BY_NATIONAL_NUMBER(0), mmsi),
    END,
};

const struct protocol gen1_rls_protocols[] = {
    RLS("test", "test", test),    RLS("mmsi", "with MMSI", vessel), RLS("elt", "ELT", elt),
    RLS("epirb", "EPIRB", epirb), RLS("plb", "PLB", plb),           NO_MORE,
};
