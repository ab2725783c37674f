/* Records as CSV. Each cell is picked from the record's JSON, so the two cannot differ. */
#include "rxd/record/record_csv.h"

#include "rxd/base/text.h"
#include "rxd/record/csv.h"
#include "rxd/record/record_json.h"

enum {
    CELL_SIZE = 512
};

struct column {
    const char *parent; /* NULL for a key of the record itself */
    const char *key;    /* NULL ends a list */
};

static const struct column burst_columns[] = {
    {NULL, "id"},
    {NULL, "site"},
    {NULL, "time"},
    {NULL, "offset_s"},
    {NULL, "generation"},
    {NULL, "status"},
    {NULL, "verdict"},
    {"message", "hex_id"},
    {"message", "protocol"},
    {"message", "country_code"},
    {"message", "self_test"},
    {"message", "test"},
    {"message", "latitude_deg"},
    {"message", "longitude_deg"},
    {NULL, "hex"},
    {NULL, "raw_hex"},
    {NULL, "corrected_bits"},
    {NULL, "inverted"},
    {NULL, "simulated"},
    {NULL, "cn0_dbhz"},
    {NULL, "offset_hz"},
    {"message", "findings"},
    {NULL, "faults"},
    {NULL, "warnings"},
    {0},
};

static const struct column homer_columns[] = {
    {NULL, "id"},
    {NULL, "site"},
    {NULL, "time"},
    {NULL, "offset_s"},
    {NULL, "verdict"},
    {NULL, "sweep"},
    {NULL, "simulated"},
    {NULL, "cn0_dbhz"},
    {NULL, "offset_hz"},
    {NULL, "warnings"},
    {0},
};

static const struct part {
    const char *key;
    const char *suffix; /* of the column's name */
} parts[] = {{"value", ""}, {"uncertainty", "_uncertainty"}, {"verdict", "_verdict"}};

enum {
    PART_COUNT = sizeof parts / sizeof *parts,
};

static bool has_column(int quantity, bool of_homer)
{
    return quantity_belongs(&quantities[quantity], WAVEFORM_HOMER) == of_homer;
}

static void write_header(FILE *out, bool of_homer)
{
    const struct column *columns = of_homer ? homer_columns : burst_columns;
    struct csv csv = {.out = out};
    for (int i = 0; columns[i].key; i++)
        csv_text(&csv, columns[i].key);
    for (int i = 0; i < QUANTITY_COUNT; i++) {
        for (int j = 0; j < PART_COUNT && has_column(i, of_homer); j++) {
            char name[CELL_SIZE] = "";
            text_append(name, sizeof name, "%s%s", quantities[i].key, parts[j].suffix);
            csv_text(&csv, name);
        }
    }
    csv_end_row(&csv);
}

void record_csv_header(FILE *out)
{
    write_header(out, false);
}

void record_csv_homer_header(FILE *out)
{
    write_header(out, true);
}

/* An array becomes the codes of its elements, and what is absent an empty cell. */
static void write_cell(struct csv *csv, const json_t *value)
{
    if (json_is_number(value)) {
        csv_number(csv, json_number_value(value));
    } else if (json_is_string(value)) {
        csv_text(csv, json_string_value(value));
    } else if (json_is_boolean(value)) {
        csv_text(csv, json_is_true(value) ? "true" : "false");
    } else {
        char codes[CELL_SIZE] = "";
        for (size_t i = 0; i < json_array_size(value); i++)
            text_append(codes, sizeof codes, "%s%s", i > 0 ? " " : "",
                        json_string_value(json_object_get(json_array_get(value, i), "code")));
        csv_text(csv, codes);
    }
}

bool record_csv_row(FILE *out, const struct record *record)
{
    json_t *json = record_to_json(record);
    if (!json)
        return false;

    bool of_homer = record->waveform == WAVEFORM_HOMER;
    const struct column *columns = of_homer ? homer_columns : burst_columns;
    struct csv csv = {.out = out};
    for (int i = 0; columns[i].key; i++) {
        const json_t *parent = columns[i].parent ? json_object_get(json, columns[i].parent) : json;
        write_cell(&csv, json_object_get(parent, columns[i].key));
    }
    const json_t *measurements = json_object_get(json, "measurements");
    for (int i = 0; i < QUANTITY_COUNT; i++) {
        const json_t *measurement = json_object_get(measurements, quantities[i].key);
        for (int j = 0; j < PART_COUNT && has_column(i, of_homer); j++)
            write_cell(&csv, json_object_get(measurement, parts[j].key));
    }
    csv_end_row(&csv);
    json_decref(json);
    return true;
}
