/* Every key of a plan, and the options that stand for them. */
#include "rxd/verify/plan_rows.h"

#include <string.h>
#include <strings.h>

#include "rxd/base/text.h"
#include "rxd/settings/settings.h"
#include "rxd/verify/plan.h"

#define LONGEST_S (7 * 86400.0)

static bool parse_expected(const char *text, void *field, struct error *error)
{
    struct expected *expected = field;
    if (expected->count == PLAN_MAX_MESSAGES)
        return fail(error, "at most %d messages can be expected; give the beacon's ID instead",
                    PLAN_MAX_MESSAGES);
    struct message *message = &expected->messages[expected->count];
    struct refusal refusal;
    if (!message_from_hex(message, text, strlen(text), &refusal))
        return fail(error, "%s", refusal.text);
    if (strcmp(message->hex_id, expected->messages->hex_id) != 0)
        return fail(error, "%s and %s are two beacons; verify one at a time",
                    expected->messages->hex_id, message->hex_id);
    /* A mistyped digit must not be corrected into a pass. */
    if (!message->id_only)
        memcpy(message->bits, message->raw_bits, sizeof message->bits);
    expected->count++;
    return true;
}

static bool parse_place(const char *text, void *field, struct error *error)
{
    struct place *place = field;
    struct refusal refusal;
    *place = (struct place){.given = true, .is_fix = strcasecmp(text, "none") != 0};
    return !place->is_fix || position_parse(text, &place->position, &refusal) ||
           fail(error, "%s", refusal.text);
}

static bool parse_skipped(const char *text, void *field, struct error *error)
{
    const struct line_set *skipped = field;
    if (!line_set_parse(text, field, error))
        return false;
    for (int kind = LINE_COUNT; kind < CHECK_KINDS; kind++)
        if (skipped->has[kind])
            return fail(error, "\"%s\" cannot be skipped; change what the plan asks of it",
                        check_key(kind));
    return true;
}

/* A plan's limits and channel are written as the settings' are. */
static const struct option_row *judge_row(const char *name)
{
    const struct option_row *row = judge_options.rows;
    while (strcmp(row->name, name) != 0)
        row++;
    return row;
}

static bool parse_channel(const char *text, void *judge, struct error *error)
{
    return option_assign(judge_row("channel"), judge, text, error);
}

static bool parse_limit(const char *text, void *judge, struct error *error)
{
    return option_assign(judge_row("limit"), judge, text, error);
}

static const char *const modes[] = {"auto", "normal", "self_test", NULL};
static const char *const others[] = {"auto", "ignore", "fail", NULL};

#define FIELD(member) OPTION_FIELD(struct plan, member)
#define LINES(member, parser)                                                                      \
    .type = OPTION_CUSTOM, FIELD(member), .parse = (parser), .repeats = true, .argument = "KEY,..."

/* clang-format off */
static const struct option_row plan_rows[] = {
    {.key = "name", .type = OPTION_TEXT, FIELD(name), .help = "what the results are called"},
    {.name = "expect", .key = "expect", .type = OPTION_CUSTOM, FIELD(expected),
     .parse = parse_expected, .repeats = true, .argument = "HEX",
     .help = "the beacon's whole message, or its ID; repeat it to allow several messages"},
    {.name = "bursts", .key = "bursts", .type = OPTION_INTEGER, FIELD(bursts), .min = 1,
     .max = PLAN_MAX_BURSTS, .help = "how many bursts must be heard; otherwise 1"},
    {.name = "timeout", .key = "timeout", .type = OPTION_DURATION, FIELD(timeout_s), .min = 0.1,
     .max = LONGEST_S, .help = "the time in which they must come; otherwise 60 s, and 55 s a burst"},
    {.name = "mode", .key = "mode", .type = OPTION_CHOICE, FIELD(mode), .choices = modes,
     .preset = "auto", .help = "which bursts are wanted; auto follows the expected frame sync"},
    {.name = "position", .key = "position", .type = OPTION_CUSTOM, FIELD(place),
     .parse = parse_place, .argument = "LAT,LON|none",
     .help = "the position that every burst must encode"},
    {.name = "silence", .key = "silence", .type = OPTION_DURATION, FIELD(silence_s),
     .max = LONGEST_S, .help = "after those bursts, the beacon must send nothing for this long"},
    {.name = "others", .key = "others", .type = OPTION_CHOICE, FIELD(others), .choices = others,
     .preset = "auto",
     .help = "whether another ID fails; auto fails it on the beacon's own carrier and level"},
    {.name = "checks", .key = "checks", LINES(checks, line_set_parse),
     .help = "the lines that count, such as rise_time_us or phase_*; otherwise all"},
    {.name = "require", .key = "require", LINES(required, line_set_parse),
     .help = "lines that also fail if they cannot be judged"},
    {.name = "skip", .key = "skip", LINES(skipped, parse_skipped),
     .help = "lines that do not count"},
    {.key = "limits", .type = OPTION_CUSTOM, FIELD(judge), .parse = parse_limit, .repeats = true,
     .help = "tighter limits"},
    {.key = "channel", .type = OPTION_CUSTOM, FIELD(judge), .parse = parse_channel,
     .help = "the channel that the beacon should be on"},
    {.name = "strict", .key = "strict", .type = OPTION_FLAG, FIELD(strict),
     .help = "fail a marginal result too"},
    {.name = "nmea", .key = "nmea", .type = OPTION_PATH, FIELD(nmea_port), .argument = "PORT",
     .help = "the beacon's serial port, for the plan's navigation steps"},
    {.name = "nmea-baud", .key = "nmea_baud", .type = OPTION_INTEGER, FIELD(nmea_baud),
     .preset = "4800", .help = "the speed of that port"},
    {0},
};

static const struct option_row step_rows[] = {
    {.key = "name", .type = OPTION_TEXT, OPTION_FIELD(struct step, name),
     .help = "what the step is called; otherwise its number"},
    {.key = "position", .type = OPTION_CUSTOM, OPTION_FIELD(struct step, place),
     .parse = parse_place, .help = "what the beacon is told"},
    /* External input, C/S T.001 4.5.5.5. */
    {.key = "within", .type = OPTION_DURATION, OPTION_FIELD(struct step, within_s), .min = 0.1,
     .max = LONGEST_S, .preset = "60", .help = "how soon a burst must carry it"},
    {.key = "protocols", .type = OPTION_TEXT, OPTION_FIELD(struct step, protocols), .preset = "*",
     .help = "the protocols that take this step"},
    {0},
};
/* clang-format on */

const struct option_group plan_options = {.title = "Plan", .rows = plan_rows};
const struct option_group step_options = {.title = "Step", .rows = step_rows};
