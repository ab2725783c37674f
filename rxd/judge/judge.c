/* Verdicts for one burst. docs/verdicts.md gives the rules. */
#include "rxd/judge/judge.h"

#include "decoder/message.h"
#include "rxd/judge/limits.h"

/* Ten decibels above the level at which nearly every sound burst decodes. */
#define STRONG_DBHZ 40.0
#define MOST_BITS   0.9

/* With any of these, the receiver may be to blame when a strong burst does not decode. */
static const unsigned excuses =
    CAVEAT_NEIGHBOUR | CAVEAT_SAMPLES_LOST | CAVEAT_START_MISSED | CAVEAT_END_MISSED | CAVEAT_AUDIO;

static double coarse_above(const struct quantity_info *quantity, struct limit limit)
{
    if (quantity->coarse_above > 0)
        return quantity->coarse_above;
    if (isnan(limit.min) || isnan(limit.max))
        return fabs(fmax(limit.min, limit.max)) / 2;
    return fabs(limit.max - limit.min) / 2;
}

enum verdict judge_value(const struct quantity_info *quantity, double value, double uncertainty,
                         struct limit limit)
{
    if (!limit_exists(limit) || isnan(value) || isnan(uncertainty))
        return VERDICT_NOT_JUDGED;
    bool coarse = uncertainty > coarse_above(quantity, limit);
    double excess = fmax(limit.min - value, value - limit.max);
    if (excess > (coarse ? 2 : 1) * uncertainty)
        return VERDICT_FAIL;
    if (coarse)
        return VERDICT_NOT_JUDGED;
    return excess > 0 ? VERDICT_MARGINAL : VERDICT_PASS;
}

/* Whether it is the beacon's own doing that a burst did not decode. */
static bool is_undecodable(const struct record *record)
{
    if (record->caveats & excuses)
        return false;
    int sure = 0;
    for (int i = 0; i < record->raw_bit_count; i++)
        sure += record->raw_bit_is_sure[i];
    bool bits_are_sure = sure > MOST_BITS * record->raw_bit_count;
    bool unmodulated =
        record->cn0_dbhz >= STRONG_DBHZ && sure <= (1 - MOST_BITS) * record->raw_bit_count;
    return bits_are_sure || unmodulated;
}

static void judge_sense(const struct judge_config *config, struct record *record)
{
    record->caveats &= ~(unsigned)CAVEAT_SENSE_UNKNOWN;
    if (!record->inverted || !record_has_sense(record) ||
        config->inverted_sense == INVERTED_SENSE_IGNORE)
        return;
    if (config->inverted_sense == INVERTED_SENSE_AUTO && record->replayed)
        record->caveats |= CAVEAT_SENSE_UNKNOWN;
    else
        record->faults |= FAULT_INVERTED;
}

void judge_burst(const struct judge_config *config, struct record *record)
{
    struct message message;
    bool decoded = record_message(record, &message);

    record->faults = 0;
    if (!decoded && record->waveform != WAVEFORM_HOMER && is_undecodable(record))
        record->faults |= FAULT_UNDECODABLE;
    /* What is weak and unreadable may be no beacon at all, so no limit is put on it. */
    bool judged = decoded || record->faults || record->waveform == WAVEFORM_HOMER;
    if (judged && message_has_error(&message))
        record->faults |= FAULT_MESSAGE;
    if (judged)
        judge_sense(config, record);
    record->verdict = record->faults ? VERDICT_FAIL : VERDICT_NOT_JUDGED;

    for (int i = 0; i < QUANTITY_COUNT; i++) {
        struct measurement *measured = &record->measurements[i];
        struct limit limit = NO_LIMIT;
        if (judged && !isnan(measured->value) && quantity_belongs(&quantities[i], record->waveform))
            limit = limit_for_burst(config, record, decoded ? &message : NULL, i);
        measured->limit_min = limit.min;
        measured->limit_max = limit.max;
        measured->verdict =
            judge_value(&quantities[i], measured->value, measured->uncertainty, limit);
        record->verdict = verdict_worst(record->verdict, measured->verdict);
    }
}
