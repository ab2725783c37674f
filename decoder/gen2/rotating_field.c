/* The rotating field of a second-generation message: bits 155-158 say what bits 159-202 hold. */
#include <math.h>

#include "decoder/bits.h"
#include "decoder/gen2/gen2.h"
#include "decoder/rules.h"

enum {
    TYPE_STATUS,
    TYPE_IN_FLIGHT,
    TYPE_RETURN_LINK,
    TYPE_NATIONAL,
    TYPE_TWO_WAY,
    TYPE_CANCELLATION = 15,
};

enum {
    PROVIDER_GALILEO = 1,
    PROVIDER_BDS = 3,
};

#define TYPE(code, word_, ...)                                                                     \
    CODE(155, 158, "Rotating field type", code, __VA_ARGS__, .name = "content", .word = (word_))
#define NOT_CANCELLED FIXED(141, 154, "Spare", "1")

/* Type 0: general status */

static const struct choice no_fix_age[] = {OPTION(2047, "unknown", "no position yet"), NO_MORE};
static const struct choice no_altitude[] = {OPTION(1023, "unknown", "not available"), NO_MORE};
static const struct remark hours_stop[] = {{63, 63, "or more"}, NO_MORE};
static const struct remark fix_age_stops[] = {{2046, 2046, "or more"}, NO_MORE};
static const struct remark altitude_stops[] = {
    {0, 0, "or lower"}, {1022, 1022, "or higher"}, NO_MORE};
static const double dilutions[] = {1, 2, 3, 4, 5, 6, 7, 8, 10, 12, 15, 20, 30, 50, INFINITY, 0};
static const double charges_percent[] = {5, 10, 25, 50, 75, 100, 0};

static const struct choice activations[] = {
    OPTION(0, "manual", "manual"),
    OPTION(1, "automatic", "automatic, by the beacon"),
    OPTION(2, "external", "automatic, by external means"),
    NO_MORE,
};

static const struct choice fixes[] = {
    OPTION(0, "none", "no fix"),
    OPTION(1, "2d", "2D fix"),
    OPTION(2, "3d", "3D fix"),
    NO_MORE,
};

#define ALTITUDE                                                                                   \
    NUMBER(176, 185, "altitude_m", "Altitude", -400, 15952, .origin = -400, .step = 16,            \
           .unit = "m", .choices = no_altitude, .remarks = altitude_stops, .preset = "unknown",    \
           .preset_with_fix = "unknown")
#define FIX(first, last)                                                                           \
    CHOICE(first, last, "fix", "GNSS status", fixes, .preset = "none", .preset_with_fix = "2d")

static const struct field status[] = {
    NOT_CANCELLED,
    TYPE("0000", "status", "general status"),
    NUMBER(159, 164, "elapsed_h", "Time since activation", 0, 63, .unit = "h",
           .remarks = hours_stop, .preset = "0"),
    NUMBER(165, 175, "fix_age_min", "Age of the position", 0, 2046, .unit = "min",
           .choices = no_fix_age, .remarks = fix_age_stops, .preset = "unknown",
           .preset_with_fix = "0"),
    ALTITUDE,
    SCALE(186, 189, "hdop", "HDOP", dilutions, .preset_with_fix = "unknown"),
    SCALE(190, 193, "vdop", "VDOP", dilutions, .preset_with_fix = "unknown"),
    CHOICE(194, 195, "activation", "Activation", activations, .preset = "manual"),
    SCALE(196, 198, "battery_percent", "Battery", charges_percent, .unit = "%"),
    FIX(199, 200),
    FIXED(201, 202, "Spare", "00"),
    END,
};

/* Type 1: an ELT(DT)'s emergency in flight */

static const struct choice no_fix_time[] = {
    OPTION(0x1FFFF, "unknown", "unknown, or over 24 h ago"),
    NO_MORE,
};

static const struct choice triggers[] = {
    OPTION(1, "manual", "manual, by the crew"),
    OPTION(4, "g_switch", "G-switch or deformation"),
    OPTION(8, "avionics", "avionics or triggering system"),
    NO_MORE,
};

static const double thirds_percent[] = {33, 66, 100, 0};

static const struct field in_flight[] = {
    NOT_CANCELLED,
    TYPE("0001", "in_flight", "in-flight emergency"),
    NUMBER(159, 175, "fix_time_s", "Time of the position", 0, 86399, .unit = "s of the UTC day",
           .choices = no_fix_time, .preset = "unknown", .preset_with_fix = "unknown"),
    ALTITUDE,
    CHOICE(186, 189, "trigger", "Triggering event", triggers, .preset = "manual"),
    FIX(190, 191),
    SCALE(192, 193, "battery_percent", "Battery", thirds_percent, .unit = "%"),
    FIXED(194, 202, "Spare", "0"),
    END,
};

/* Type 2: return-link acknowledgement */

static const struct choice providers[] = {
    OPTION(PROVIDER_GALILEO, "galileo", "Galileo"),
    OPTION(2, "glonass", "GLONASS"),
    OPTION(PROVIDER_BDS, "bds", "BDS"),
    NO_MORE,
};

static void check_provider(struct message *message, int first, int last)
{
    uint64_t provider = bits_get(message->bits, first, last);
    if (provider > PROVIDER_GALILEO && provider <= PROVIDER_BDS && !message->test)
        breach(message, RULE_RLS_PROVIDER, first, last,
               "name a provider other than Galileo, which only a test-coded beacon may do until "
               "that service is declared operational");
}

static void check_return_link(struct message *message)
{
    const uint8_t *bits = message->bits;
    check_provider(message, 167, 169);
    if (bits_get(bits, 161, 162) == 0)
        breach(message, RULE_RLS_NO_CAPABILITY, 161, 162,
               "say that the beacon takes neither type of return-link message");

    if (bits_get(bits, 167, 169) != PROVIDER_GALILEO && bits_get(bits, 170, 191))
        breach(message, RULE_RLS_FEEDBACK, 170, 191, "must be 0 unless the provider is Galileo");
    else if (bits_get(bits, 171, 171))
        breach(message, RULE_RLS_FEEDBACK, 171, 171,
               "says that a manual message was received, which is not yet a valid state");
    else if (!bits_get(bits, 170, 170) && bits_get(bits, 172, 191))
        breach(message, RULE_RLS_FEEDBACK, 172, 191,
               "must be 0 while bits 170-171 say that nothing was received");
}

static const struct field return_link[] = {
    NOT_CANCELLED,
    TYPE("0010", "return_link", "return-link acknowledgement"),
    FIXED(159, 160, "Unassigned", "00"),
    FLAG(161, "accepts_type_1", "Takes automatic acknowledgement", "yes"),
    FLAG(162, "accepts_type_2", "Takes manual messages", "no"),
    FIXED(163, 166, "Reserved", "0000"),
    CHOICE(167, 169, "provider", "Return link provider", providers, .preset = "galileo"),
    FLAG(170, "received_type_1", "Automatic acknowledgement received", "no"),
    FLAG(171, "received_type_2", "Manual message received", "no"),
    HEX(172, 191, "message_copy", "Copy of the return-link message", .preset = "0"),
    FIXED(192, 202, "Spare", "0"),
    CHECK(check_return_link),
    END,
};

/* Type 3: national use */

static const struct field national[] = {
    NOT_CANCELLED,
    TYPE("0011", "national", "national use"),
    HEX(159, 202, "national_data", "National use", .preset = "0"),
    END,
};

/* Type 4: two-way communication */

static void check_two_way(struct message *message)
{
    check_provider(message, 159, 161);
}

static const struct field two_way[] = {
    NOT_CANCELLED,
    TYPE("0100", "two_way", "two-way communication"),
    CHOICE(159, 161, "provider", "Return link provider", providers, .preset = "galileo"),
    NUMBER(162, 166, "question_version", "Version of the questions", 0, 31, .preset = "0"),
    FLAG(167, "acknowledged", "Acknowledgement received", "no"),
    FIXED(168, 169, "Spare", "00"),
    NUMBER(170, 176, "question_a", "Question A", 0, 127, .preset = "0"),
    NUMBER(177, 180, "answer_a", "Answer A", 0, 15, .preset = "0"),
    NUMBER(181, 187, "question_b", "Question B", 0, 127, .preset = "0"),
    NUMBER(188, 191, "answer_b", "Answer B", 0, 15, .preset = "0"),
    NUMBER(192, 198, "question_c", "Question C", 0, 127, .preset = "0"),
    NUMBER(199, 202, "answer_c", "Answer C", 0, 15, .preset = "0"),
    CHECK(check_two_way),
    END,
};

/* Type 15: cancellation */

static const struct choice deactivations[] = {
    OPTION(2, "manual", "manual"),
    OPTION(1, "external", "automatic, by external means"),
    NO_MORE,
};

static const struct field cancellation[] = {
    FIXED(141, 154, "Spare", "0", .meaning = "cancellation"),
    TYPE("1111", "cancellation", "cancellation", .is.cancellation = true),
    FIXED(159, 200, "Fixed bits", "1"),
    CHOICE(201, 202, "deactivation", "Deactivation", deactivations, .preset = "manual"),
    END,
};

/* Types 5 to 14 */

static bool is_spare(const struct message *message)
{
    uint64_t type = bits_get(message->bits, 155, 158);
    return type > TYPE_TWO_WAY && type < TYPE_CANCELLATION;
}

static const struct field spare[] = {
    CONDITION(is_spare),
    NOT_CANCELLED,
    CHOICE(155, 158, "rotating_type", "Rotating field type", NULL, .spare = true),
    HEX(159, 202, "rotating_data", "Undefined", .spare = true),
    END,
};

/* Why this beacon should not send this type, or NULL. */
static const char *objection(const struct message *message, uint64_t type)
{
    bool is_elt_dt = message->beacon_type == BEACON_ELT_DT;
    if (type == TYPE_IN_FLIGHT && !is_elt_dt)
        return "only an ELT(DT) (bits 138-140) sends";
    if (type == TYPE_STATUS && is_elt_dt)
        return "an ELT(DT) (bits 138-140) does not send";
    if (type == TYPE_STATUS && message->rls && message->self_test)
        return "a beacon with the return link (bit 42) does not send in a self-test";
    if ((type == TYPE_RETURN_LINK || type == TYPE_TWO_WAY) && !message->rls)
        return "only a beacon with the return link (bit 42) sends";
    return NULL;
}

static void check_type_suits_beacon(struct message *message)
{
    uint64_t type = bits_get(message->bits, 155, 158);
    if (objection(message, type) && message->beacon_type != BEACON_SYSTEM)
        breach(message, RULE_UNEXPECTED_ROTATING_FIELD, 155, 158,
               "give rotating field %d, which %s", (int)type, objection(message, type));
}

const struct field gen2_rotating_field[] = {
    ONE_OF(status, in_flight, return_link, national, two_way, cancellation, spare),
    CHECK(check_type_suits_beacon),
    END,
};
