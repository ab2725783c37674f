/* Lines up a beacon's bursts, sums up their own figures, and runs the other parts. */
#include "rxd/judge/series.h"

#include <stdlib.h>
#include <string.h>

#include "decoder/bits.h"
#include "decoder/message.h"
#include "decoder/schedule.h"
#include "rxd/judge/channel.h"

#include "rxd/judge/parts.h"

#define FINE_STEP_DEG   (5 / 3600.0) /* location protocols resolve 4 seconds of arc */
#define SAME_CARRIER_HZ 200.0

enum {
    EVENTS_PER_BURST = 2, /* one about the time before it, and one about its bits */

    /* C/S T.001 annex A */
    PROTOCOL_FLAG_BIT = 26,
    SOURCE_BIT = 111,
    USER_AND_RLS_SOURCE_BIT = 107,
    RLS_FIRST_BIT = 109,
    RLS_LAST_BIT = 114,
    FRESHNESS_FIRST_BIT = 113, /* an ELT(DT)'s two bits; 00 announces the rotating field */
};

static struct content content_of(const struct record *record)
{
    struct message message;
    struct content content = {.rls_bits = -1};
    if (!record_message(record, &message))
        return content;
    content.self_test = message.self_test;
    content.cancellation = message.cancellation;
    content.schedule = schedule_of(&message);
    content.epirb = message.beacon_type == BEACON_EPIRB;
    content.elt = message.beacon_type == BEACON_ELT;
    content.elt_dt = message.beacon_type == BEACON_ELT_DT;
    content.has_position = message.has_position;
    content.position = message.position;
    content.fine_position = message.has_position && message.position_step_deg < FINE_STEP_DEG;
    if (message.generation != 1 || message.bit_count != MESSAGE_LONG_BITS)
        return content;

    const uint8_t *bits = message.bits;
    content.user_protocol = bits_get(bits, PROTOCOL_FLAG_BIT, PROTOCOL_FLAG_BIT);
    content.fine_position |= content.user_protocol && message.has_position;
    int source_bit = content.user_protocol || message.rls ? USER_AND_RLS_SOURCE_BIT : SOURCE_BIT;
    content.external_position = !content.elt_dt && !bits_get(bits, source_bit, source_bit);
    content.designator = content.elt_dt && !content.cancellation &&
                         !bits_get(bits, FRESHNESS_FIRST_BIT, FRESHNESS_FIRST_BIT + 1);
    if (message.rls)
        content.rls_bits = (int)bits_get(bits, RLS_FIRST_BIT, RLS_LAST_BIT);
    return content;
}

static bool same_message(const struct record *a, const struct record *b)
{
    return a->status == b->status && a->bit_count == b->bit_count &&
           a->self_test_codes == b->self_test_codes &&
           memcmp(a->bits, b->bits, (size_t)a->bit_count) == 0;
}

static void join_to_previous(struct series *series, struct series_burst *burst)
{
    const struct series_burst *previous = burst - 1;
    unsigned switches = 1U << MARK_ACTIVATION;
    if (strcmp(previous->record->stretch, burst->record->stretch) != 0 ||
        !(burst->record->offset_s > previous->record->offset_s))
        series_note_event(series, EVENT_GAP, burst->record,
                          "Reception was broken before this burst");
    else
        burst->follows =
            mark_before(series, previous, switches) == mark_before(series, burst, switches) &&
            previous->content.cancellation == burst->content.cancellation;
}

static void line_up(struct series *series)
{
    const struct series_burst *latest = NULL;
    for (size_t i = 0; i < series->input.record_count; i++) {
        const struct record *record = &series->input.records[i];
        if (record->status == RECORD_UNDECODED)
            continue;
        struct content content =
            latest && same_message(latest->record, record) ? latest->content : content_of(record);
        struct series_burst *burst = content.self_test
                                         ? &series->self_tests[series->self_test_count++]
                                         : &series->bursts[series->burst_count++];
        *burst = (struct series_burst){
            .record = record,
            .content = content,
            .period_s = NAN,
            .period_limit_s = NO_LIMIT,
            .nominal_frequency_hz = NAN,
            .short_term_stability = NAN,
            .slope_per_min = NAN,
            .residual = NAN,
            .slope_limit_per_min = NAN,
        };
        if (!content.self_test && series->burst_count > 1)
            join_to_previous(series, burst);
        series->waveform = record->waveform;
        latest = burst;
    }
}

struct measurement series_measurement(const struct series *series, const struct record *record,
                                      enum quantity quantity)
{
    const struct judge_config *judge = series->input.judge;
    struct measurement logged = record->measurements[quantity];
    struct limit limit = {logged.limit_min, logged.limit_max};
    if (quantity == QUANTITY_FREQUENCY_HZ && judge->channel_hz > 0 &&
        record->waveform == WAVEFORM_GEN1)
        limit = channel_limit(judge->channel_hz);
    else if (!judge->tighter[quantity].given)
        return logged;
    return reading_of(series, quantity, logged.value, logged.uncertainty, limit);
}

static void sum_measurements(const struct series *series, const struct record *record,
                             struct result *results)
{
    for (int i = 0; i < QUANTITY_COUNT; i++) {
        struct measurement reading = series_measurement(series, record, i);
        if (i == QUANTITY_POWER_DBM && series_is(series, CONDITION_MISMATCH))
            result_add(&results[i], &reading, STANDING_EXCUSED,
                       "power has no limit into a mismatched load");
        else
            result_add(&results[i], &reading, STANDING_COUNTED, NULL);
    }
}

/* Strong, unreadable bursts that came on the beacon's carrier in place of its missing ones. */
static int count_garbled(const struct series_burst *burst)
{
    int count = 0;
    if (burst->missing > 0)
        for (const struct record *other = burst[-1].record; other < burst->record; other++)
            count += (other->faults & FAULT_UNDECODABLE) &&
                     fabs(other->offset_hz - burst->record->offset_hz) < SAME_CARRIER_HZ;
    return count;
}

static void add_count(const struct series *series, struct result *results, int line, int count,
                      const char *excuse)
{
    struct measurement reading = reading_of(series, line, count, 0, line_info(line)->limit);
    result_add(&results[line], &reading, excuse ? STANDING_EXCUSED : STANDING_COUNTED, excuse);
}

static void sum_bursts(const struct series *series, const struct series_burst *bursts, size_t count,
                       struct result *results)
{
    int faulty = 0;
    int missing = 0;
    int inverted = 0;
    unsigned faults = 0;
    for (const struct series_burst *burst = bursts; burst < bursts + count; burst++) {
        const struct record *record = burst->record;
        sum_measurements(series, record, results);
        faulty += ((record->faults & FAULT_MESSAGE) != 0) + count_garbled(burst);
        missing += burst->missing;
        inverted += record->inverted && record_has_sense(record);
        faults |= record->faults;
    }
    if (count == 0)
        return;
    allow_for_chance(series, bursts, count, results);

    enum inverted_sense sense = series->input.judge->inverted_sense;
    bool sense_counts = inverted == 0 || sense == INVERTED_SENSE_FAIL ||
                        (sense == INVERTED_SENSE_AUTO && (faults & FAULT_INVERTED));
    add_count(series, results, SERIES_FAULTY_MESSAGES, faulty, NULL);
    if (record_has_sense(bursts->record))
        add_count(series, results, SERIES_INVERTED_BURSTS, inverted,
                  sense_counts ? NULL : "the receiver's I and Q may be swapped");
    if (bursts == series->bursts)
        add_count(series, results, SERIES_MISSING_BURSTS, missing, NULL);
}

/* A carrier has no ID. It is taken for the beacon's if it began on its frequency, in its time. */
static void count_stuck_carriers(struct series *series)
{
    int count = 0;
    for (size_t i = 0; i < series->input.incident_count; i++) {
        const struct incident *incident = &series->input.incidents[i];
        bool is_own = false;
        for (size_t j = 0; incident->kind == INCIDENT_STUCK_CARRIER && j < series->burst_count;
             j++) {
            const struct record *record = series->bursts[j].record;
            double after_s = ((double)incident->time_us - (double)record->time_us) / US_PER_SECOND;
            is_own |= after_s >= 0 && after_s <= PERIOD_MAX_S &&
                      fabs(incident->offset_hz - record->offset_hz) < SAME_CARRIER_HZ;
        }
        count += is_own;
    }
    if (count > 0)
        series_count(series, SERIES_STUCK_CARRIERS, count, 0);
}

static void judge_first_generation(struct series *series)
{
    if (series->bursts->content.elt_dt)
        judge_elt_dt_schedule(series);
    else
        judge_ordinary_schedule(series);
    judge_first_bursts(series);
    judge_lifetime(series);
    judge_repetition(series);
    judge_stability(series);
    judge_return_link(series);
}

static int compare_events(const void *first, const void *second)
{
    const struct series_event *a = first;
    const struct series_event *b = second;
    if (a->record != b->record)
        return a->record < b->record ? -1 : 1;
    return (int)a->kind - (int)b->kind;
}

bool series_judge(const struct series_input *input, struct series *series)
{
    size_t room = input->record_count + 1;
    *series = (struct series){
        .input = *input,
        .bursts = calloc(room, sizeof *series->bursts),
        .self_tests = calloc(room, sizeof *series->self_tests),
        .events = calloc(room * EVENTS_PER_BURST, sizeof *series->events),
    };
    if (!series->bursts || !series->self_tests || !series->events)
        return false;

    line_up(series);
    series->living_count = series->burst_count;
    if (series->burst_count > 0 && series->waveform == WAVEFORM_GEN1)
        judge_first_generation(series);
    if (series->burst_count > 0 && series->waveform == WAVEFORM_GEN2) {
        judge_gen2_schedule(series);
        judge_first_bursts(series);
    }
    judge_navigation(series);
    judge_self_tests(series);
    count_stuck_carriers(series);
    sum_bursts(series, series->bursts, series->living_count, series->results);
    sum_bursts(series, series->self_tests, series->self_test_count, series->self_test_results);

    qsort(series->events, series->event_count, sizeof *series->events, compare_events);
    for (int line = 0; line < LINE_COUNT; line++) {
        series->verdict = verdict_worst(series->verdict, series->results[line].verdict);
        series->verdict = verdict_worst(series->verdict, series->self_test_results[line].verdict);
    }
    return true;
}

void series_free(struct series *series)
{
    free(series->bursts);
    free(series->self_tests);
    free(series->events);
    *series = (struct series){0};
}
