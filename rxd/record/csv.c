/* Writes CSV in which text stays text in a spreadsheet. */
#include "rxd/record/csv.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static void begin_cell(struct csv *csv)
{
    if (csv->row_begun)
        (void)fputc(',', csv->out);
    csv->row_begun = true;
}

static bool would_be_misread(const char *text)
{
    char first = text[strspn(text, " ")];
    if (first == '\0')
        return false;
    if (strchr("=+-@\t\r\n", first))
        return true;
    /* A Hex ID such as 2024E0000000123 would lose its digits. */
    char *end;
    (void)strtod(text, &end);
    return *end == '\0';
}

void csv_text(struct csv *csv, const char *text)
{
    begin_cell(csv);
    bool quoted = strpbrk(text, "\",;\t\r\n") != NULL;
    if (quoted)
        (void)fputc('"', csv->out);
    if (would_be_misread(text))
        (void)fputc('\'', csv->out);
    for (const char *c = text; *c; c++) {
        if (*c == '"')
            (void)fputc('"', csv->out);
        (void)fputc(*c, csv->out);
    }
    if (quoted)
        (void)fputc('"', csv->out);
}

void csv_number(struct csv *csv, double value)
{
    begin_cell(csv);
    if (isfinite(value))
        (void)fprintf(csv->out, "%.15g", value);
}

void csv_end_row(struct csv *csv)
{
    (void)fputs("\r\n", csv->out);
    csv->row_begun = false;
}
