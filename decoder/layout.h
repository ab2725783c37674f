/* Walks the field table: from a protocol's layout, with all its forms, to a plain list of rows. */
#pragma once

#include "decoder/field.h"

enum {
    LAYOUT_MAX_ROWS = 160,
    LAYOUT_MAX_FORMS = 8, /* in one FIELD_ONE_OF */
};

struct rows {
    int count;
    const struct field *row[LAYOUT_MAX_ROWS];
};

/* Picks one of the forms of a FIELD_ONE_OF row. */
typedef const struct field *form_picker(const struct field *one_of, const void *context);

/* Lists a layout's rows with the forms that `pick` chooses; with NULL, the rows of every form. */
void layout_rows(const struct field *layout, form_picker *pick, const void *context,
                 struct rows *rows);

/* A form_picker whose context is a message: the form that its bits have. */
const struct field *layout_form_of(const struct field *one_of, const void *message);

/* Whether the message agrees with every code and condition among the rows, as far as it goes. */
bool rows_fit(const struct rows *rows, const struct message *message);

/* Compares two names, without regard to case or to dashes for underscores. */
bool same_name(const char *a, const char *b);
