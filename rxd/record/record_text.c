/* Records and incidents for people. */
#include "rxd/record/record_text.h"

#include "decoder/bits.h"
#include "decoder/message.h"
#include "rxd/record/figure_text.h"
#include "rxd/record/message_text.h"
#include "rxd/record/names.h"

#define LABEL "%-11s "
#define ROW   "  %-28s %13s %8s  %-7s  %-22s  %s\n"

static void print_when(FILE *out, int64_t time_us, double offset_s)
{
    char time[UTC_TEXT_SIZE];
    if (!isnan(offset_s))
        (void)fprintf(out, " at %.3f s", offset_s);
    if (time_us != TIME_UNKNOWN)
        (void)fprintf(out, ", %s", utc_format(time_us, time));
}

static void print_signal(FILE *out, const struct record *record)
{
    char hex[MESSAGE_HEX_SIZE];
    (void)fprintf(out, LABEL "%+.1f Hz from the centre", "Signal",
                  round(record->offset_hz * 10) / 10 + 0.0);
    if (!isnan(record->cn0_dbhz))
        (void)fprintf(out, ", C/N0 %.1f dB-Hz", record->cn0_dbhz);
    if (record_has_sense(record))
        (void)fprintf(out, ", %s sense", record->inverted ? "inverted" : "normal");
    (void)fputc('\n', out);

    if (record->bit_count > 0)
        (void)fprintf(out, LABEL "%s\n", "Message",
                      bits_to_hex(record->bits, 1, record->bit_count, hex));
    if (record->raw_bit_count > 0 && (record->status != RECORD_DECODED || record->corrected_bits))
        (void)fprintf(out, LABEL "%s\n", "As received",
                      bits_to_hex(record->raw_bits, 1, record->raw_bit_count, hex));
    if (record->corrected_bits > 0)
        (void)fprintf(out, LABEL "%d of the bits\n", "Corrected", record->corrected_bits);
    if (record->combined_bursts > 0)
        (void)fprintf(out, LABEL "%d bursts\n", "Combined", record->combined_bursts);
}

static void print_measurements(FILE *out, const struct record *record)
{
    bool first = true;
    for (int i = 0; i < QUANTITY_COUNT; i++) {
        const struct quantity_info *quantity = &quantities[i];
        const struct measurement *measured = &record->measurements[i];
        if (isnan(measured->value))
            continue;
        if (first)
            (void)fprintf(out, "\n" ROW, "Measurement", "Value", "+/-", "Unit", "Limit", "Verdict");
        first = false;
        struct limit limit = {measured->limit_min, measured->limit_max};
        (void)fprintf(out, ROW, quantity->description, figure_value(quantity, measured->value).text,
                      figure_uncertainty(quantity, measured->uncertainty).text, quantity->unit,
                      figure_limit(quantity, limit).text,
                      limit_exists(limit) ? verdict_word(measured->verdict) : "-");
    }
}

static void print_flags(FILE *out, const char *label, const struct flag_name *names, unsigned set)
{
    for (const struct flag_name *name = names; name->code; name++)
        if (set & name->flag)
            (void)fprintf(out, LABEL "%s\n", label, name->text);
}

static void print_homer(FILE *out, const struct record *record)
{
    (void)fputs(record->simulated ? "Simulated homer" : "Homer", out);
    print_when(out, record->time_us, record->offset_s);
    (void)fprintf(out, ": sweeps %s, %s\n", record->sweeps_up ? "up" : "down",
                  verdict_word(record->verdict));
    print_signal(out, record);
    print_measurements(out, record);
    (void)fputs("  A homer's limits are national: these are the usual ones (unconfirmed).\n", out);
}

static void print_burst(FILE *out, const struct record *record)
{
    (void)fputs(record->simulated ? "Simulated burst" : "Burst", out);
    print_when(out, record->time_us, record->offset_s);
    (void)fprintf(out, ": %s, %s\n", status_names[record->status], verdict_word(record->verdict));
    print_signal(out, record);

    struct message message;
    if (record_message(record, &message))
        message_print_summary(out, &message);
    message_print_findings(out, &message);
    print_measurements(out, record);
}

void record_print(FILE *out, const struct record *record)
{
    bool is_homer = record->waveform == WAVEFORM_HOMER;
    if (is_homer)
        print_homer(out, record);
    else
        print_burst(out, record);
    const struct measurement *frequency =
        &record->measurements[is_homer ? QUANTITY_HOMER_FREQUENCY_HZ : QUANTITY_FREQUENCY_HZ];
    if (!isnan(frequency->value) && record->reference.kind == REFERENCE_NONE)
        (void)fputs("  Frequency is judged only with a reference: see --reference and --pilot.\n",
                    out);
    if (record->faults || record->caveats)
        (void)fputc('\n', out);
    print_flags(out, "Fault", fault_names, record->faults);
    print_flags(out, "Warning", caveat_names, record->caveats);
}

void incident_print(FILE *out, const struct incident *incident)
{
    for (const char *c = incident_names[incident->kind]; *c; c++)
        (void)fputc(*c == '_' ? ' ' : *c, out);
    print_when(out, incident->time_us, incident->offset_s);
    if (!isnan(incident->frequency_hz))
        (void)fprintf(out, ", on %.6f MHz", incident->frequency_hz / 1e6);
    else if (!isnan(incident->offset_hz))
        (void)fprintf(out, ", %+.0f Hz from the centre", incident->offset_hz);
    (void)fprintf(out, ": %s\n", incident->text);
}
