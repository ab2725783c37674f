/* The limits that apply to one burst. */
#include "rxd/judge/limits.h"

#include "dsp/gen2/signal.h"
#include "dsp/homer/homer.h"
#include "rxd/base/text.h"
#include "rxd/judge/channel.h"
#include "rxd/record/figure_text.h"

#define SHORT_DURATION_MS    ((struct limit){435.6, 444.4}) /* C/S T.001 2.2.2 */
#define POWER_BEFORE_MAX_DBM (-10.0)                        /* C/S T.001 2.3.2 */
#define HOMER_TOLERANCE      50e-6                          /* national rules (unconfirmed) */
#define HOMER_REACH_HZ       1e6 /* further off, it is a test on another frequency */

/* Where C/S T.001 asks more of some beacons. The clauses are in the table of quantities. */
static const struct stricter {
    enum quantity quantity;
    struct limit limit;
    bool rls_too; /* otherwise only for an ELT(DT) */
} stricter[] = {
    {QUANTITY_BIT_RATE_BPS, {399.6, 400.4}, true}, {QUANTITY_RISE_TIME_US, {50, 150}, false},
    {QUANTITY_FALL_TIME_US, {50, 150}, false},     {QUANTITY_POWER_DBM, {36, 39}, false},
    {QUANTITY_POWER_RISE_MS, {NAN, 2}, false},
};

/* C/S T.018, where it differs from the table of quantities. It limits only the radiated power. */
static struct limit gen2_limit(enum quantity quantity)
{
    switch (quantity) {
    case QUANTITY_FREQUENCY_HZ:
        return (struct limit){GEN2_CARRIER_HZ - 1200, GEN2_CARRIER_HZ + 1200};
    case QUANTITY_DURATION_MS:
        return (struct limit){999, 1001};
    case QUANTITY_POWER_RISE_MS:
        return quantities[QUANTITY_POWER_FALL_MS].limit;
    case QUANTITY_POWER_DBM:
        return NO_LIMIT;
    default:
        return quantities[quantity].limit;
    }
}

static struct limit frequency_limit(const struct judge_config *config, const struct record *record,
                                    const struct message *message)
{
    if (config->channel_hz > 0)
        return channel_limit(config->channel_hz);
    if (message && message->beacon_type == BEACON_SYSTEM)
        return NO_LIMIT; /* C/S T.001 does not cover them */
    return channel_limit(channel_nearest(record->measurements[QUANTITY_FREQUENCY_HZ].value));
}

static struct limit duration_limit(const struct record *record, const struct message *message)
{
    struct limit long_ms = quantities[QUANTITY_DURATION_MS].limit;
    if (message && !message->long_format)
        return SHORT_DURATION_MS;
    /* A self-test may stop at bit 112 with its format flag set, C/S T.001 4.5.4. */
    bool may_be_short = !message || (message->self_test && message->beacon_type != BEACON_ELT_DT);
    double midway_ms = (SHORT_DURATION_MS.max + long_ms.min) / 2;
    bool is_short = record->measurements[QUANTITY_DURATION_MS].value < midway_ms;
    return may_be_short && is_short ? SHORT_DURATION_MS : long_ms;
}

static struct limit homer_frequency_limit(double frequency_hz)
{
    double nominal_hz = homer_nearest_hz(frequency_hz);
    if (fabs(frequency_hz - nominal_hz) > HOMER_REACH_HZ)
        return NO_LIMIT;
    return (struct limit){nominal_hz * (1 - HOMER_TOLERANCE), nominal_hz * (1 + HOMER_TOLERANCE)};
}

static struct limit standard_limit(const struct judge_config *config, const struct record *record,
                                   const struct message *message, enum quantity quantity)
{
    if (record->waveform == WAVEFORM_GEN2)
        return gen2_limit(quantity);
    if (quantity == QUANTITY_FREQUENCY_HZ)
        return frequency_limit(config, record, message);
    if (quantity == QUANTITY_HOMER_FREQUENCY_HZ)
        return homer_frequency_limit(record->measurements[quantity].value);
    if (quantity == QUANTITY_DURATION_MS)
        return duration_limit(record, message);
    if (quantity == QUANTITY_POWER_BEFORE_DBC)
        return (struct limit){NAN, POWER_BEFORE_MAX_DBM -
                                       record->measurements[QUANTITY_POWER_DBM].value};

    for (size_t i = 0; message && i < sizeof stricter / sizeof *stricter; i++)
        if (stricter[i].quantity == quantity &&
            (message->beacon_type == BEACON_ELT_DT || (stricter[i].rls_too && message->rls)))
            return stricter[i].limit;
    return quantities[quantity].limit;
}

struct limit limit_for_burst(const struct judge_config *config, const struct record *record,
                             const struct message *message, enum quantity quantity)
{
    return limit_tightened(config, quantity, standard_limit(config, record, message, quantity));
}

struct limit limit_tightened(const struct judge_config *config, int line, struct limit limit)
{
    const struct tighter_limit *tighter = &config->tighter[line];
    return tighter->given ? limit_narrowed(limit, tighter->limit) : limit;
}

static bool refuse_key(const char *key, struct error *error)
{
    struct suggestion suggestion = {.word = key};
    for (int line = 0; line < LINE_COUNT; line++)
        suggestion_offer(&suggestion, line_info(line)->key);
    if (suggestion.best)
        return fail(error, "nothing is called \"%s\"; did you mean %s?", key, suggestion.best);
    return fail(error,
                "nothing is called \"%s\"; use the key of a measurement or of a report's "
                "result, such as rise_time_us",
                key);
}

/* The widest that the standard allows any beacon. */
static struct limit widest_limit(int line)
{
    struct limit limit = line_info(line)->limit;
    if (line == QUANTITY_DURATION_MS)
        limit = (struct limit){SHORT_DURATION_MS.min, gen2_limit(line).max};
    return line < QUANTITY_COUNT ? limit : NO_LIMIT;
}

bool judge_tighten(struct judge_config *config, const char *key, struct limit limit,
                   struct error *error)
{
    int line = line_find(key);
    if (line < 0)
        return refuse_key(key, error);
    if (!limit_exists(limit) || limit.min > limit.max)
        return fail(error, "%s needs a lower end, an upper end, or both in that order", key);

    struct limit widest = widest_limit(line);
    if (fmin(limit.min, limit.max) < widest.min || fmax(limit.min, limit.max) > widest.max)
        return fail(error, "the standard's limit of %s is %s; a setting can only tighten it", key,
                    figure_limit(line_info(line), widest).text);
    config->tighter[line] = (struct tighter_limit){true, limit};
    return true;
}
