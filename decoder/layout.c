/* Walks the field table: from a protocol's layout, with all its forms, to a plain list of rows. */
#include "decoder/layout.h"

#include <assert.h>
#include <ctype.h>

/* NOLINTNEXTLINE(misc-no-recursion): only as deep as the table's forms are nested */
static void add_rows(const struct field *layout, form_picker *pick, const void *context,
                     struct rows *rows)
{
    for (const struct field *row = layout; row->type != FIELD_END; row++) {
        if (row->type != FIELD_ONE_OF) {
            assert(rows->count < LAYOUT_MAX_ROWS);
            rows->row[rows->count++] = row;
        } else if (pick) {
            add_rows(pick(row, context), pick, context, rows);
        } else {
            for (const struct field *const *form = row->forms; *form; form++)
                add_rows(*form, pick, context, rows);
        }
    }
}

void layout_rows(const struct field *layout, form_picker *pick, const void *context,
                 struct rows *rows)
{
    rows->count = 0;
    add_rows(layout, pick, context, rows);
}

static bool row_fits(const struct field *row, const struct message *message, bool if_absent)
{
    if (row->type == FIELD_CONDITION)
        return !row->holds || row->holds(message);
    if (row->type != FIELD_CODE)
        return true;
    if (field_trust(row, message) == BIT_ABSENT)
        return if_absent;
    return field_code(row, message) == field_pattern(row);
}

static bool form_applies(const struct field *form, const struct message *message)
{
    for (const struct field *row = form; row->type != FIELD_END; row++)
        if (!row_fits(row, message, false))
            return false;
    return true;
}

const struct field *layout_form_of(const struct field *one_of, const void *message)
{
    for (const struct field *const *form = one_of->forms + 1; *form; form++)
        if (form_applies(*form, message))
            return *form;
    return one_of->forms[0];
}

bool rows_fit(const struct rows *rows, const struct message *message)
{
    for (int i = 0; i < rows->count; i++)
        if (!row_fits(rows->row[i], message, true))
            return false;
    return true;
}

static int fold(char character)
{
    return character == '-' ? '_' : tolower((unsigned char)character);
}

bool same_name(const char *a, const char *b)
{
    for (; *a && fold(*a) == fold(*b); a++)
        b++;
    return !*a && !*b;
}
