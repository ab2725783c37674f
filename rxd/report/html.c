/* The report as one HTML file that needs nothing else, and prints on A4 or Letter, landscape. */
#include <stdlib.h>

#include "decoder/bits.h"
#include "decoder/field.h"
#include "rxd/record/names.h"
#include "rxd/report/markup.h"
#include "rxd/report/plots.h"
#include "rxd/report/table.h"
#include "rxd/report/wording.h"

enum {
    MOST_COLUMNS_SIDE_BY_SIDE = 2 /* with more, a cell's figures stand one above the other */
};

static const char style[] =
    "@page{size:landscape;margin:12mm;@bottom-right{content:counter(page) ' / ' "
    "counter(pages);font:8pt sans-serif}}"
    "html{color:#111;background:#fff;print-color-adjust:exact}"
    "body{font:10pt/1.35 system-ui,sans-serif;max-width:1180px;margin:0 auto;padding:16px}"
    "@media print{body{font-size:8.5pt;padding:0}}"
    "h1{font-size:1.8em;margin:0 0 .4em}"
    "h2{font-size:1.2em;margin:1.4em 0 .4em;overflow-wrap:anywhere}"
    "h3{font-size:1em;margin:1em 0 .3em}"
    "h2,h3,.section,h2+p{break-after:avoid}"
    "p{margin:.3em 0;overflow-wrap:anywhere}"
    "dl{display:grid;grid-template-columns:max-content 1fr;gap:.1em 1.5em;margin:.4em 0}"
    "dt,small,.remark,.not_judged{color:#555}dd{margin:0}"
    ".scroll{overflow-x:auto}@media print{.scroll{overflow:visible}}"
    "table{border-collapse:collapse;width:100%;font-variant-numeric:tabular-nums}"
    "th,td{text-align:left;vertical-align:top;padding:.15em .5em;border-bottom:1px solid #ddd}"
    "thead th{border-bottom:1.5px solid #111;vertical-align:bottom}"
    "tr,figure,ol,.whole{break-inside:avoid}"
    ".section th{background:#eef1f4}"
    ".result{border-left:1px solid #ddd}"
    ".result span{white-space:nowrap}"
    ".figures{display:grid;grid-template-columns:repeat(4,1fr);gap:0 .6em;text-align:right}"
    ".stacked{font-size:.85em}.stacked td:first-child{min-width:13em}"
    ".stacked .figures{display:flex;flex-wrap:wrap;justify-content:end;gap:0}"
    ".stacked .figures>span{flex:1 0 50%}"
    "thead .figures{font-weight:400}.stacked thead .figures{margin-top:.3em}"
    ".result small{display:block;text-align:right}"
    ".pass{color:#14632e}"
    ".marginal{color:#7a4a00;background:#fff1cc;font-weight:700}"
    ".fail{color:#a01010;background:#fde3e3;font-weight:700}"
    "h1 span{padding:0 .3em}"
    "code{font:.95em ui-monospace,monospace;overflow-wrap:anywhere}"
    "ol,ul{margin:.4em 0;padding-left:1.6em}"
    ".plots{display:grid;grid-template-columns:repeat(auto-fill,minmax(300px,1fr));gap:.4em 1em}"
    "figure{margin:0}figcaption{text-align:center}"
    "svg{display:block;width:100%}"
    "svg text{font-size:12px;fill:#333;text-anchor:middle}svg .y{text-anchor:end}"
    "path{fill:none;stroke:#15539e;stroke-width:1.3;stroke-linecap:round;stroke-linejoin:round}"
    ".grid{stroke:#e4e4e4;stroke-width:1}.frame{stroke:#888;stroke-width:1}"
    ".dots{stroke-width:6}.dots.crowd{stroke-width:1.6}"
    ".limit{stroke:#b01818;stroke-dasharray:6 4}";

static void write_verdict(FILE *out, enum verdict verdict)
{
    markup(out, "<span class=\"%s\">%s</span>", verdict_names[verdict], verdict_word(verdict));
}

static void write_facts(FILE *out, const struct report_facts *facts)
{
    (void)fputs("<dl>", out);
    for (int i = 0; i < facts->count; i++)
        markup(out, "<dt>%s</dt><dd>%s</dd>", facts->items[i].label, facts->items[i].text);
    (void)fputs("</dl>\n", out);
}

static void write_cell(FILE *out, const struct quantity_info *quantity,
                       const struct table_cell *cell)
{
    const struct result *result = cell->result;
    (void)fputs("<td class=\"result\">", out);
    if (result) {
        markup(out, "<div class=\"figures\"><span>%s</span><span>%s</span>",
               figure_value(quantity, result->min).text, figure_value(quantity, result->max).text);
        if (result->uncertainty > 0)
            markup(out, "<span class=\"remark\">± %s</span>",
                   figure_uncertainty(quantity, result->uncertainty).text);
        else
            (void)fputs("<span></span>", out);
        (void)fputs("<span>", out);
        if (limit_exists(result->limit))
            write_verdict(out, result->verdict);
        if (cell->note)
            (void)fprintf(out, "<sup>%d</sup>", cell->note);
        (void)fputs("</span></div>", out);
        if (cell->has_own_limit)
            markup(out, "<small>limit %s</small>", figure_limit(quantity, result->limit).text);
    }
    (void)fputs("</td>", out);
}

static void write_row(FILE *out, const struct report *report, const struct table_row *row)
{
    const struct quantity_info *quantity = row->quantity;
    if (row->opens_section) {
        (void)fprintf(out, "<tr class=\"section\"><th colspan=\"%d\">", 3 + report->column_count);
        markup(out, "%s</th></tr>\n", row->section);
    }
    markup(out, "<tr><td>%s</td><td>%s</td><td>%s</td>", row->description,
           quantity ? figure_limit(quantity, row->limit).text : "", quantity ? quantity->unit : "");
    if (row->remark) {
        (void)fprintf(out, "<td class=\"result remark\" colspan=\"%d\">", report->column_count);
        markup(out, "%s</td>", row->remark);
    }
    for (int i = 0; !row->remark && i < report->column_count; i++)
        write_cell(out, quantity, &row->cells[i]);
    (void)fputs("</tr>\n", out);
}

static void write_head(FILE *out, const struct report *report)
{
    markup(out,
           "<h2>Summary of results (table F.1)</h2><div class=\"scroll\"><table class=\"%s\">"
           "<thead><tr><th>Parameter</th><th>Limit</th><th>Unit</th>",
           report->column_count > MOST_COLUMNS_SIDE_BY_SIDE ? "stacked" : "wide");
    for (int i = 0; i < report->column_count; i++) {
        markup(out, "<th class=\"result\">%s: ", column_title(&report->columns[i]).text);
        write_verdict(out, report->columns[i].verdict);
        (void)fputs("<div class=\"figures remark\"><span>min</span><span>max</span>"
                    "<span>± at 95 %</span><span>verdict</span></div></th>",
                    out);
    }
    (void)fputs("</tr></thead><tbody>\n", out);
}

static bool write_summary(FILE *out, const struct report *report)
{
    struct table *table = table_create(report);
    if (!table)
        return false;
    write_head(out, report);
    for (int i = 0; i < table->row_count; i++)
        write_row(out, report, &table->rows[i]);
    (void)fputs("</tbody></table></div><ol class=\"remark\">", out);
    for (int i = 0; i < table->note_count; i++)
        markup(out, "<li>%s</li>", table->notes[i]);
    (void)fputs("</ol>\n", out);
    free(table);
    return true;
}

static void write_tcxo(FILE *out, const struct tcxo_line *lines)
{
    (void)fputs(
        "<section class=\"whole scroll\"><h2>TCXO fast-track analysis</h2><table><thead><tr>"
        "<th>Characteristic</th><th>Unit</th>",
        out);
    for (int step = 0; step < TCXO_STEP_COUNT; step++)
        markup(out, "<th>%s</th>", tcxo_steps[step].title);
    (void)fputs("<th>Limit</th><th>Verdict</th></tr></thead><tbody>", out);
    for (const struct tcxo_line *line = lines; line < lines + TCXO_ROW_COUNT; line++) {
        const struct quantity_info *quantity = line->quantity;
        markup(out, "<tr><td>%s</td><td>%s</td>", quantity->description, quantity->unit);
        for (int step = 0; step < TCXO_STEP_COUNT; step++)
            markup(out, "<td>%s</td>", figure_value(quantity, line->steps[step]).text);
        markup(out, "<td>%s</td><td>", figure_limit(quantity, quantity->limit).text);
        write_verdict(out, line->verdict);
        (void)fputs("</td></tr>\n", out);
    }
    (void)fputs("</tbody></table></section>\n", out);
}

static void write_field(FILE *out, const struct message *message, const struct field *field)
{
    char binary[MESSAGE_MAX_BITS + 1];
    int last = field_last_present(field, message);
    (void)fprintf(out, "<tr><td>%d", field->first);
    if (last > field->first)
        (void)fprintf(out, "-%d", last);
    markup(out, "</td><td><code>%s</code></td><td>%s</td><td>%s</td></tr>\n",
           bits_to_binary(message->bits, field->first, last, binary), field->label,
           field_meaning(field, message).text);
}

static void write_message(FILE *out, const struct report_message *shown)
{
    struct message message;
    char hex[MESSAGE_HEX_SIZE];
    if (!record_message(shown->record, &message))
        return;
    markup(out, "<section class=\"whole scroll\"><h2>%s, bit by bit</h2><p><code>%s</code>",
           shown->purpose, message_hex(&message, hex));
    (void)fprintf(out, ", in %zu of the bursts</p>", shown->count);
    for (const struct finding *finding = message.findings;
         finding < message.findings + message.finding_count; finding++)
        markup(out, "<p><span class=\"%s\">%s</span> %s</p>",
               finding->severity == SEVERITY_ERROR ? "fail" : "marginal",
               severity_name(finding->severity), finding->text);
    (void)fputs("<table><thead><tr><th>Bits</th><th>Content</th><th>Field</th><th>Meaning</th></"
                "tr></thead><tbody>",
                out);
    for (int i = 0; i < message.field_count; i++)
        write_field(out, &message, message.fields[i]);
    (void)fputs("</tbody></table></section>\n", out);
}

static void write_entry(void *out, const char *moment, const char *text)
{
    markup(out, "<dt>%s</dt><dd>%s</dd>", moment, text);
}

static bool write_part(FILE *out, const struct report *report, const struct report_part *part)
{
    const char *title = report->has_runs ? "Outside runs" : "Plots and events";
    markup(out, "<section class=\"whole\"><h2>%s</h2><dl>",
           part->run ? word_run(&part->run->run).text : title);
    word_timeline(&part->series, write_entry, out);
    (void)fputs("</dl>", out);
    bool ok = true;
    if (part->series.burst_count > 1) {
        (void)fputs("<h3>Over time; dashed lines are limits</h3><div class=\"plots\">", out);
        ok = plots_of_series(out, &part->series);
        (void)fputs("</div></section><section class=\"whole\">", out);
    }
    const struct record *last = part_last_burst(part)->record;
    markup(out, "<h3>The last burst, at %s</h3>", word_moment(last->time_us, last->offset_s).text);
    if (json_object_size(part->traces) == 0)
        (void)fputs("<p class=\"remark\">The log does not hold its waveform.</p>", out);
    (void)fputs("<div class=\"plots\">", out);
    ok = ok && plots_of_burst(out, part->traces);
    (void)fputs("</div></section>\n", out);
    return ok;
}

bool report_write_html(const struct report *report, FILE *out)
{
    markup(out,
           "<!DOCTYPE html>\n<html lang=\"en\"><head><meta charset=\"utf-8\">"
           "<meta name=\"viewport\" content=\"width=device-width,initial-scale=1\">"
           "<link rel=\"icon\" href=\"data:,\"><title>Report on beacon %s</title>",
           report->hex_id);
    (void)fprintf(out, "<style>%s</style></head><body>\n", style);
    markup(out, "<h1>Report on beacon %s: ", report->hex_id);
    write_verdict(out, report->whole.verdict);
    markup(out, "</h1><p>%s</p>", report_disclaimer);
    write_facts(out, &report->subject);

    bool ok = write_summary(out, report);
    if (report->has_tcxo)
        write_tcxo(out, report->tcxo);
    for (size_t i = 0; ok && i < report->part_count; i++)
        ok = write_part(out, report, &report->parts[i]);
    for (int i = 0; i < report->message_count; i++)
        write_message(out, &report->messages[i]);

    (void)fputs("<section class=\"whole\"><h2>Receiver</h2>", out);
    write_facts(out, &report->receiver);
    (void)fputs("<h2>Unconfirmed methods</h2><p>C/S T.007 and T.008 were not consulted.</p><ul>",
                out);
    for (const char *const *method = report_unconfirmed_methods; *method; method++)
        markup(out, "<li>%s</li>", *method);
    (void)fputs("</ul></section></body></html>\n", out);
    return ok;
}
