/* The summary table as CSV, with a group of columns for each condition. */
#include "rxd/record/csv.h"

#include <stdlib.h>

#include "rxd/base/text.h"
#include "rxd/record/json_put.h"
#include "rxd/record/names.h"
#include "rxd/report/table.h"

static const char *const row_titles[] = {"section", "parameter", "key", "unit", "remark", NULL};
static const char *const cell_titles[] = {
    "min", "max", "last", "uncertainty", "limit_min", "limit_max", "verdict", "note", NULL};

static void write_header(struct csv *csv, const struct report *report)
{
    for (const char *const *title = row_titles; *title; title++)
        csv_text(csv, *title);
    for (int i = 0; i < report->column_count; i++) {
        for (const char *const *title = cell_titles; *title; title++) {
            char name[64] = "";
            if (report->has_runs)
                text_append(name, sizeof name, "%s_", report->columns[i].name);
            text_append(name, sizeof name, "%s", *title);
            csv_text(csv, name);
        }
    }
    csv_end_row(csv);
}

static void write_cell(struct csv *csv, const struct quantity_info *quantity,
                       const struct result *result)
{
    if (!result) {
        for (const char *const *title = cell_titles; *title; title++)
            csv_text(csv, "");
        return;
    }
    const double numbers[] = {result->min,         result->max,       result->last,
                              result->uncertainty, result->limit.min, result->limit.max};
    for (size_t i = 0; i < sizeof numbers / sizeof *numbers; i++)
        csv_number(csv, value_as_kept(quantity, numbers[i]));
    const char *note = result_note(result);
    csv_text(csv, verdict_names[result->verdict]);
    csv_text(csv, note ? note : "");
}

static void write_row(struct csv *csv, const struct report *report, const struct table_row *row)
{
    char key[64] = "";
    if (row->quantity)
        text_append(key, sizeof key, "%s%s", row->self_test ? "self_test_" : "",
                    row->quantity->key);
    csv_text(csv, row->section);
    csv_text(csv, row->description);
    csv_text(csv, key);
    csv_text(csv, row->quantity ? row->quantity->unit : "");
    csv_text(csv, row->remark ? row->remark : "");
    for (int i = 0; i < report->column_count; i++)
        write_cell(csv, row->quantity, row->cells[i].result);
    csv_end_row(csv);
}

/* Words go in rows of the same width, so that a file that is passed on says what it is. */
static void write_words(struct csv *csv, const struct report *report, const char *section,
                        const char *label, const char *text)
{
    write_row(csv, report,
              &(struct table_row){.section = section, .description = label, .remark = text});
}

static void write_facts(struct csv *csv, const struct report *report, const char *section,
                        const struct report_facts *facts)
{
    for (int i = 0; i < facts->count; i++)
        write_words(csv, report, section, facts->items[i].label, facts->items[i].text);
}

static void write_tcxo(struct csv *csv, const struct report *report)
{
    for (const struct tcxo_line *line = report->tcxo; line < report->tcxo + TCXO_ROW_COUNT;
         line++) {
        double value = line->steps[TCXO_AFTER_5_YEARS];
        struct result result = {.min = value,
                                .max = value,
                                .last = value,
                                .uncertainty = NAN,
                                .limit = line->quantity->limit,
                                .verdict = line->verdict};
        struct table_row row = {.section = "TCXO after five years",
                                .description = line->quantity->description,
                                .quantity = line->quantity};
        for (int i = 0; i < report->column_count; i++)
            if (report->columns[i].name == condition_names[CONDITION_GRADIENT])
                row.cells[i].result = &result;
        write_row(csv, report, &row);
    }
}

bool report_write_csv(const struct report *report, FILE *out)
{
    struct table *table = table_create(report);
    if (!table)
        return false;
    struct csv csv = {.out = out};
    write_header(&csv, report);
    for (int i = 0; i < table->row_count; i++)
        write_row(&csv, report, &table->rows[i]);
    free(table);
    if (report->has_tcxo)
        write_tcxo(&csv, report);

    write_words(&csv, report, "Report", "Hex ID", report->hex_id);
    write_words(&csv, report, "Report", "Verdict", verdict_names[report->whole.verdict]);
    write_facts(&csv, report, "Report", &report->subject);
    write_facts(&csv, report, "Receiver", &report->receiver);
    for (const char *const *method = report_unconfirmed_methods; *method; method++)
        write_words(&csv, report, "Methods", "Unconfirmed", *method);
    write_words(&csv, report, "Methods", "Standing", report_disclaimer);
    return true;
}
