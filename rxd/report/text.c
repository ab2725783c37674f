/* The report for a terminal. */
#include <stdlib.h>

#include "decoder/message.h"
#include "rxd/base/help.h"
#include "rxd/base/text.h"
#include "rxd/record/message_text.h"
#include "rxd/report/table.h"
#include "rxd/report/wording.h"

#define ROW_START "  %-33s %-22s %-7s"
#define CELL      " %12s %12s %8s  %-14s"

enum {
    CELL_WIDTH = 12 + 12 + 8 + 14 + 4, /* of CELL, without its first space */
    LINE_SIZE = 1024,
};

static void print_line(FILE *out, char *line)
{
    text_trim(line);
    (void)fprintf(out, "%s\n", line);
}

static void print_facts(FILE *out, const struct report_facts *facts)
{
    for (int i = 0; i < facts->count; i++)
        help_wrap(out, fprintf(out, "  %-14s ", facts->items[i].label), "                 ",
                  facts->items[i].text);
}

static void print_table_head(FILE *out, const struct report *report)
{
    char titles[LINE_SIZE] = "";
    char heads[LINE_SIZE] = "";
    text_append(titles, sizeof titles, ROW_START, "", "", "");
    text_append(heads, sizeof heads, ROW_START, "Parameter", "Limit", "Unit");
    for (int i = 0; i < report->column_count; i++) {
        const struct report_column *column = &report->columns[i];
        int wide_characters = limit_exists(column->temperature_c); /* the degree sign's two bytes */
        text_append(titles, sizeof titles, "     %-*s", CELL_WIDTH - 4 + wide_characters,
                    column_title(column).text);
        text_append(heads, sizeof heads, CELL, "Minimum", "Maximum", "+/-", "Verdict");
    }
    if (report->has_runs)
        print_line(out, titles);
    print_line(out, heads);
}

static void append_cell(char *line, const struct quantity_info *quantity,
                        const struct table_cell *cell)
{
    const struct result *result = cell->result;
    if (!result) {
        text_append(line, LINE_SIZE, CELL, "", "", "", "");
        return;
    }
    char verdict[32] = "";
    text_append(verdict, sizeof verdict, "%s",
                limit_exists(result->limit) ? verdict_word(result->verdict) : "-");
    if (cell->note)
        text_append(verdict, sizeof verdict, " [%d]", cell->note);
    text_append(line, LINE_SIZE, CELL, figure_value(quantity, result->min).text,
                figure_value(quantity, result->max).text,
                result->uncertainty == 0 ? ""
                                         : figure_uncertainty(quantity, result->uncertainty).text,
                verdict);
}

static void print_row(FILE *out, const struct report *report, const struct table_row *row)
{
    const struct quantity_info *quantity = row->quantity;
    char line[LINE_SIZE] = "";
    if (row->opens_section)
        (void)fprintf(out, "%s\n", row->section);
    text_append(line, sizeof line, ROW_START, row->description,
                quantity ? figure_limit(quantity, row->limit).text : "",
                quantity ? quantity->unit : "");
    if (row->remark)
        text_append(line, sizeof line, " %s", row->remark);
    for (int i = 0; !row->remark && i < report->column_count; i++)
        append_cell(line, quantity, &row->cells[i]);
    print_line(out, line);
    for (int i = 0; i < report->column_count; i++)
        if (row->cells[i].has_own_limit)
            (void)fprintf(out, "    limit for %-21s %s\n", report->columns[i].name,
                          figure_limit(quantity, row->cells[i].result->limit).text);
}

static void print_tcxo(FILE *out, const struct tcxo_line *lines)
{
    (void)fprintf(out, "\nTCXO fast-track analysis\n  %-23s %-8s", "", "Unit");
    for (int step = 0; step < TCXO_STEP_COUNT; step++)
        (void)fprintf(out, " %13s", tcxo_steps[step].title);
    (void)fprintf(out, "  %-12s %s\n", "Limit", "Verdict");
    for (const struct tcxo_line *line = lines; line < lines + TCXO_ROW_COUNT; line++) {
        const struct quantity_info *quantity = line->quantity;
        (void)fprintf(out, "  %-23s %-8s", quantity->description, quantity->unit);
        for (int step = 0; step < TCXO_STEP_COUNT; step++)
            (void)fprintf(out, " %13s", figure_value(quantity, line->steps[step]).text);
        (void)fprintf(out, "  %-12s %s\n", figure_limit(quantity, quantity->limit).text,
                      verdict_word(line->verdict));
    }
}

static void print_entry(void *out, const char *moment, const char *text)
{
    (void)fprintf(out, "  %-24s %s\n", moment, text);
}

static void print_timelines(FILE *out, const struct report *report)
{
    for (const struct report_part *part = report->parts; part < report->parts + report->part_count;
         part++) {
        if (part->run)
            (void)fprintf(out, "\n%s\n", word_run(&part->run->run).text);
        else if (part->series.event_count > 0)
            (void)fputs(report->has_runs ? "\nOutside runs\n" : "\nEvents\n", out);
        word_timeline(&part->series, print_entry, out);
    }
}

static void print_messages(FILE *out, const struct report *report)
{
    for (int i = 0; i < report->message_count; i++) {
        const struct report_message *shown = &report->messages[i];
        struct message message;
        char hex[MESSAGE_HEX_SIZE];
        if (!record_message(shown->record, &message))
            continue;
        (void)fprintf(out, "\n%s %s, in %zu of the bursts\n", shown->purpose,
                      message_hex(&message, hex), shown->count);
        message_print_table(out, &message);
        message_print_findings(out, &message);
    }
}

bool report_write_text(const struct report *report, FILE *out)
{
    struct table *table = table_create(report);
    if (!table)
        return false;
    (void)fprintf(out, "Report on beacon %s: %s\n", report->hex_id,
                  verdict_word(report->whole.verdict));
    print_facts(out, &report->subject);
    (void)fputs("\nSummary of results (table F.1)\n", out);
    print_table_head(out, report);
    for (int i = 0; i < table->row_count; i++)
        print_row(out, report, &table->rows[i]);
    for (int i = 0; i < table->note_count; i++)
        (void)fprintf(out, "%s[%d] %s\n", i == 0 ? "\n" : "", i + 1, table->notes[i]);
    free(table);

    if (report->has_tcxo)
        print_tcxo(out, report->tcxo);
    print_timelines(out, report);
    print_messages(out, report);
    (void)fputs("\nReceiver\n", out);
    print_facts(out, &report->receiver);
    (void)fputs("\nUnconfirmed methods (C/S T.007 and T.008 were not consulted)\n", out);
    for (const char *const *method = report_unconfirmed_methods; *method; method++)
        help_wrap(out, fprintf(out, "  - "), "    ", *method);
    (void)fputc('\n', out);
    help_wrap(out, 0, "", report_disclaimer);
    return true;
}
