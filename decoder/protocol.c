/* The protocols of both generations. */
#include "decoder/protocol.h"

#include <assert.h>
#include <string.h>

#include "decoder/gen1/gen1.h"
#include "decoder/gen2/gen2.h"

/* Each ends with a NULL name. Within one, the first protocol that fits a message is its own. */
static const struct protocol *const families[] = {
    gen1_user_protocols,   gen1_standard_protocols, gen1_national_protocols, gen1_rls_protocols,
    gen1_elt_dt_protocols, gen1_spare_protocols,    gen2_protocols,
};

const struct protocol *protocol_at(int index)
{
    for (size_t i = 0; i < sizeof families / sizeof(struct protocol *); i++)
        for (const struct protocol *protocol = families[i]; protocol->name; protocol++)
            if (index-- == 0)
                return protocol;
    return NULL;
}

const struct protocol *protocol_named(const char *name)
{
    const struct protocol *protocol = NULL;
    for (int i = 0; (protocol = protocol_at(i)); i++)
        if (!protocol->unassigned && same_name(name, protocol->name))
            break;
    return protocol;
}

const struct protocol *protocol_of(const struct message *message, struct rows *rows)
{
    for (int i = 0;; i++) {
        const struct protocol *protocol = protocol_at(i);
        assert(protocol); /* the spare codes have their entries too */
        if (protocol->generation != message->generation)
            continue;
        layout_rows(protocol->layout, layout_form_of, message, rows);
        if (rows_fit(rows, message))
            return protocol;
    }
}

static bool is_named(const struct field *field, const char *name)
{
    return field->name && !field->aside && strcmp(field->name, name) == 0;
}

static int add_word(const char **words, int count, const char *word)
{
    for (int i = 0; i < count; i++)
        if (strcmp(words[i], word) == 0)
            return count;
    words[count] = word;
    return count + 1;
}

const char *parameter_word(const struct protocol *protocol, const char *name, int index)
{
    struct rows rows;
    const char *words[LAYOUT_MAX_ROWS];
    int count = 0;

    layout_rows(protocol->layout, NULL, NULL, &rows);
    for (int i = 0; i < rows.count; i++) {
        const struct field *field = rows.row[i];
        if (!is_named(field, name))
            continue;
        if (field->word)
            count = add_word(words, count, field->word);
        for (int k = 0; field->type == FIELD_CHOICE && field->choices[k].word; k++)
            count = add_word(words, count, field->choices[k].word);
    }
    return index < count ? words[index] : NULL;
}

static struct phrase list_words(const struct protocol *protocol, const char *name)
{
    struct phrase list = {""};
    int count = 0;
    while (parameter_word(protocol, name, count))
        count++;
    for (int i = 0; i < count; i++)
        phrase_add_item(&list, parameter_word(protocol, name, i), i, count, "or");
    return list;
}

/* A form_picker: the form with the index in `context`, or else the last. */
static const struct field *form_by_index(const struct field *one_of, const void *context)
{
    int index = 0;
    while (index < *(const int *)context && one_of->forms[index + 1])
        index++;
    return one_of->forms[index];
}

static bool is_in_every_form(const struct protocol *protocol, const char *name)
{
    for (int index = 0; index < LAYOUT_MAX_FORMS; index++) {
        struct rows rows;
        bool found = false;
        layout_rows(protocol->layout, form_by_index, &index, &rows);
        for (int i = 0; i < rows.count; i++)
            found |= is_named(rows.row[i], name);
        if (!found)
            return false;
    }
    return true;
}

static struct parameter describe(const struct protocol *protocol, const struct field *field)
{
    if (field_is_position(field))
        return (struct parameter){
            .name = "position",
            .label = "Position",
            .syntax = phrase_of("LAT,LON or none"),
            .preset = "none",
        };

    return (struct parameter){
        .name = field->name,
        .label = field->label,
        .syntax = field->word ? list_words(protocol, field->name) : field_syntax(field),
        .preset = field->word ? field->word : field->preset,
        .required = !field->word && !field->preset && is_in_every_form(protocol, field->name),
        .field = field,
    };
}

void protocol_parameters(const struct protocol *protocol, struct parameters *parameters)
{
    struct rows rows;
    layout_rows(protocol->layout, NULL, NULL, &rows);
    parameters->count = 0;
    for (int i = 0; i < rows.count; i++) {
        const struct field *field = rows.row[i];
        const char *name = field_is_position(field) ? "position" : field->name;
        bool is_new = name && !field->aside && !field->spare;
        for (int k = 0; is_new && k < parameters->count; k++)
            is_new = strcmp(parameters->item[k].name, name) != 0;
        if (is_new)
            parameters->item[parameters->count++] = describe(protocol, field);
    }
}
