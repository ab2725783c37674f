/* What a report says in words: about the beacon, the receiver and the methods. */
#include <stdarg.h>
#include <string.h>

#include "decoder/message.h"
#include "rxd/base/text.h"
#include "rxd/base/version.h"
#include "rxd/record/names.h"
#include "rxd/report/model.h"
#include "rxd/report/wording.h"

const char report_disclaimer[] =
    "This report is not a type approval, which only an accepted laboratory can carry out. Its "
    "limits are those of C/S T.001 Issue 4 Rev. 12, or of C/S T.018 Issue 1 Rev. 12 for the "
    "second generation, or tighter ones from the settings.";

// NOLINTBEGIN(bugprone-suspicious-missing-comma): long sentences take two lines
const char *const report_unconfirmed_methods[] = {
    "The layout of table F.1, which follows laboratories' reports of 2014 and 2022.",
    "The frequency windows S1, S2 and S3, and the formulas for nominal frequency and short-term "
    "stability.",
    "The sliding window of 18 bursts, and leaving out the windows that hold warm-up bursts.",
    "The limits on the mean, smallest, largest, spread and deviation of 18 periods, and the three "
    "retries.",
    "Which edges and pulses are averaged, where modulation starts, and the windows for power.",
    "The radius of 6367 km for distances, and the test that a position is cleared.",
    "The homer's limits, which are national and not those of C/S T.001.",
    "The methods for the second generation, which are our own: C/S T.021 was not available.",
    "Calling a result marginal when it misses its limit by less than its uncertainty.",
    NULL,
};
// NOLINTEND(bugprone-suspicious-missing-comma)

__attribute__((format(printf, 3, 4))) static void
add_fact(struct report_facts *facts, const char *label, const char *format, ...)
{
    if (facts->count == REPORT_MAX_FACTS)
        return;
    struct report_fact *fact = &facts->items[facts->count++];
    fact->label = label;
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(fact->text, sizeof fact->text, format, arguments);
    va_end(arguments);
}

static const char *purpose_of(const struct content *content)
{
    if (content->cancellation)
        return "Cancellation message";
    if (content->self_test)
        return content->has_position ? "GNSS self-test message" : "Self-test message";
    if (content->designator)
        return "Message with the operator's designator";
    return content->has_position ? "Message with a position" : "Message";
}

/* A moving beacon sends thousands of messages, so only the first of each kind is shown. */
static void note_message(struct report *report, const struct series_burst *burst)
{
    const struct record *record = burst->record;
    const char *purpose = purpose_of(&burst->content);
    bool faulty = record->faults & FAULT_MESSAGE;
    for (int i = 0; i < report->message_count; i++) {
        struct report_message *known = &report->messages[i];
        if (known->purpose != purpose || known->faulty != faulty)
            continue;
        if (known->record->status == RECORD_PARTIAL && record->status == RECORD_DECODED)
            *known = (struct report_message){record, purpose, faulty, 0};
        known->count += known->record->bit_count == record->bit_count &&
                        memcmp(known->record->bits, record->bits, (size_t)record->bit_count) == 0;
        return;
    }
    if (report->message_count < REPORT_MAX_MESSAGES)
        report->messages[report->message_count++] =
            (struct report_message){record, purpose, faulty, 1};
}

static bool has_verdict(const struct result *result, enum verdict verdict)
{
    return result->count > 0 && limit_exists(result->limit) && result->verdict == verdict;
}

static void list_lines(struct report *report, const char *label, enum verdict verdict)
{
    char list[sizeof report->subject.items->text] = "";
    for (int line = 0; line < LINE_COUNT; line++)
        if (has_verdict(&report->whole.results[line], verdict) ||
            (verdict != VERDICT_NOT_JUDGED &&
             has_verdict(&report->whole.self_test_results[line], verdict)))
            text_append(list, sizeof list, "%s%s", list[0] ? "; " : "",
                        line_info(line)->description);
    for (int i = 0; report->has_tcxo && i < TCXO_ROW_COUNT; i++)
        if (report->tcxo[i].verdict == verdict)
            text_append(list, sizeof list, "%sTCXO: %s", list[0] ? "; " : "",
                        report->tcxo[i].quantity->description);
    if (list[0])
        add_fact(&report->subject, label, "%s", list);
}

static void describe_subject(struct report *report)
{
    struct report_facts *facts = &report->subject;
    const struct record *first = report->messages->record;
    const struct record *last = &report->records[report->record_count - 1];
    struct message message;
    if (record_message(first, &message)) {
        const char *type = beacon_type_name(message.beacon_type);
        if (type && strstr(message.protocol->title, type))
            type = NULL;
        add_fact(facts, "Beacon", "%s%s%s, country %d", message.protocol->title, type ? ", " : "",
                 type ? type : "", message.country_code);
        if (message.rls)
            add_fact(facts, "Return link", "Listens from minute %d of each hour",
                     message_moffset(&message));
    }
    if (first->site[0])
        add_fact(facts, "Site", "%s", first->site);
    add_fact(facts, "Heard", "%s to %s",
             word_moment(report->records->time_us, report->records->offset_s).text,
             word_moment(last->time_us, last->offset_s).text);
    add_fact(facts, "Bursts", "%zu", report->whole.bursts);
    if (report->whole.self_tests > 0)
        add_fact(facts, "Self-tests", "%zu of those", report->whole.self_tests);
    const struct report_column *outside = &report->columns[report->column_count - 1];
    if (report->has_runs && name_find(condition_names, outside->name) < 0)
        add_fact(facts, "Outside runs", "%zu more, which are shown but do not count",
                 outside->bursts);
}

static void describe_homer(struct report *report)
{
    const struct report_homers *homers = &report->homers;
    const char *sweeps = homers->upward == homers->count ? "up" : "both up and down";
    if (homers->count > 0)
        add_fact(&report->subject, "Homer",
                 "Sweeps %s; %zu record%s%s, taken as this beacon's by time and site",
                 homers->upward == 0 ? "down" : sweeps, homers->count,
                 homers->count == 1 ? "" : "s", homers->simulated ? " from the simulator" : "");
    else if (homers->elsewhere > 0)
        add_fact(&report->subject, "Homer",
                 "Heard only at another site; to count here, its receiver's site must be %s-homer",
                 report->records->site);
    for (const struct flag_name *caveat = caveat_names; caveat->code; caveat++)
        if (homers->caveats & caveat->flag)
            add_fact(&report->receiver, "Warning", "In some of the homer's records: %s",
                     caveat->text);
}

/* Extremes and counts over all the records. */
struct survey {
    size_t simulated;
    size_t by_reference[REFERENCE_LOCKED + 1];
    struct limit correction_ppm;
    struct limit power_offset_db;
    struct limit cn0_dbhz;
    struct record_reference worst;
};

static void widen(struct limit *range, double value)
{
    *range = (struct limit){fmin(range->min, value), fmax(range->max, value)};
}

static struct survey survey_of(const struct report *report)
{
    struct survey survey = {.correction_ppm = NO_LIMIT,
                            .power_offset_db = NO_LIMIT,
                            .cn0_dbhz = NO_LIMIT,
                            .worst = {.short_term = NAN, .slope_per_min = NAN, .residual = NAN}};
    for (size_t i = 0; i < report->record_count; i++) {
        const struct record *record = &report->records[i];
        const struct record_reference *reference = &record->reference;
        survey.simulated += record->simulated;
        survey.by_reference[reference->kind]++;
        widen(&survey.correction_ppm, reference->correction_ppm);
        widen(&survey.power_offset_db, reference->power_offset_db);
        widen(&survey.cn0_dbhz, record->cn0_dbhz);
        survey.worst.short_term = fmax(survey.worst.short_term, reference->short_term);
        survey.worst.slope_per_min = fmax(survey.worst.slope_per_min, reference->slope_per_min);
        survey.worst.residual = fmax(survey.worst.residual, reference->residual);
    }
    return survey;
}

static void add_range(struct report_facts *facts, const char *label, struct limit range,
                      const char *unit)
{
    if (range.min == range.max)
        add_fact(facts, label, "%g %s", range.min, unit);
    else if (limit_exists(range))
        add_fact(facts, label, "%g to %g %s", range.min, range.max, unit);
}

static void describe_receiver(struct report *report)
{
    static const char *const references[] = {
        [REFERENCE_NONE] = "None, so frequency and stability are reported but not judged",
        [REFERENCE_STATED] = "The receiver's own clock, as good as the settings state",
        [REFERENCE_PILOT] = "A pilot tone",
        [REFERENCE_LOCKED] = "The receiver's clock, locked to a laboratory reference",
    };
    struct report_facts *facts = &report->receiver;
    struct survey survey = survey_of(report);
    add_fact(facts, "Program", "rx406 %s", RX406_VERSION);
    if (survey.simulated > 0)
        add_fact(&report->subject, "Simulated",
                 "%zu bursts came from the simulator, not from a beacon", survey.simulated);
    for (int kind = 0; kind <= REFERENCE_LOCKED; kind++)
        if (survey.by_reference[kind] > 0)
            add_fact(facts, "Reference", "%s (%zu bursts)", references[kind],
                     survey.by_reference[kind]);
    if (!isnan(survey.worst.short_term + survey.worst.slope_per_min + survey.worst.residual))
        add_fact(facts, "Its stability", "Short-term %g, slope %g a minute, residual %g",
                 survey.worst.short_term, survey.worst.slope_per_min, survey.worst.residual);
    add_range(facts, "Clock error", survey.correction_ppm, "ppm, taken out");
    add_range(facts, "Power offset", survey.power_offset_db, "dB from dBFS to dBm");
    if (!limit_exists(survey.power_offset_db))
        add_fact(facts, "Power offset", "Not calibrated, so power is not judged");
    add_range(facts, "C/N0", survey.cn0_dbhz, "dB-Hz");

    for (const struct flag_name *caveat = caveat_names; caveat->code; caveat++) {
        size_t count = 0;
        for (size_t i = 0; i < report->record_count; i++)
            count += (report->records[i].caveats & caveat->flag) != 0;
        if (count > 0)
            add_fact(facts, "Warning", "In %zu of the bursts: %s", count, caveat->text);
    }
}

void report_describe(struct report *report)
{
    for (size_t i = 0; i < report->part_count; i++) {
        const struct series *series = &report->parts[i].series;
        for (size_t j = 0; j < series->burst_count; j++)
            note_message(report, &series->bursts[j]);
        for (size_t j = 0; j < series->self_test_count; j++)
            note_message(report, &series->self_tests[j]);
    }
    describe_subject(report);
    describe_receiver(report);
    describe_homer(report);
    list_lines(report, "Failed", VERDICT_FAIL);
    list_lines(report, "Marginal", VERDICT_MARGINAL);
    list_lines(report, "Not judged", VERDICT_NOT_JUDGED);
}
