/* Traces and samples: packing them, keeping them under their cap, and giving them back. */
#include "rxd/log/evidence.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "rxd/log/packing.h"
#include "rxd/log/transaction.h"
#include "rxd/record/record_json.h"

enum {
    PACKED_SAMPLE_SIZE = 4,
    /* Traces are much the smaller, so with this share of the cap they outlast the samples. */
    TRACES_SHARE_PERCENT = 25,
};

static char *pack_traces(const struct traces *traces)
{
    if (!traces || traces->count == 0)
        return NULL;
    json_t *json = json_pack("{s:o}", "traces", traces_to_json(traces));
    char *text = json ? json_dumps(json, RECORD_JSON_FLAGS) : NULL;
    json_decref(json);
    return text;
}

static void put_int16(uint8_t *bytes, double value)
{
    uint16_t word = isfinite(value) ? (uint16_t)lrint(value) : 0;
    bytes[0] = (uint8_t)word;
    bytes[1] = (uint8_t)(word >> 8);
}

static double get_int16(const uint8_t *bytes)
{
    return (int16_t)(uint16_t)(bytes[0] | bytes[1] << 8);
}

/* Scaled to the burst's own peak, 16 bits keep their noise 98 dB below it at any level. */
static void pack_samples(struct packed_evidence *packed, struct span span)
{
    packed->iq = span.count ? malloc(span.count * PACKED_SAMPLE_SIZE) : NULL;
    if (!packed->iq)
        return;
    packed->iq_size = span.count * PACKED_SAMPLE_SIZE;
    packed->rate_hz = span.rate_hz;

    const float *parts = (const float *)span.samples;
    float peak = 0;
    for (size_t i = 0; i < 2 * span.count; i++)
        if (isfinite(parts[i]) && fabsf(parts[i]) > peak)
            peak = fabsf(parts[i]);
    packed->scale = peak > 0 ? (double)peak / INT16_MAX : 1;
    for (size_t i = 0; i < 2 * span.count; i++)
        put_int16(packed->iq + 2 * i, parts[i] / packed->scale);
}

struct packed_evidence evidence_pack(const struct evidence *evidence)
{
    struct packed_evidence packed = {0};
    if (evidence) {
        packed.traces = pack_traces(evidence->traces);
        packed.center_hz = evidence->center_hz;
        packed.start_us = evidence->start_us;
        pack_samples(&packed, evidence->span);
    }
    return packed;
}

void evidence_release(struct packed_evidence *packed)
{
    free(packed->traces);
    free(packed->iq);
    *packed = (struct packed_evidence){0};
}

static size_t traces_size(const struct packed_evidence *packed)
{
    return packed->traces ? strlen(packed->traces) : 0;
}

size_t evidence_size(const struct packed_evidence *packed)
{
    return traces_size(packed) + packed->iq_size;
}

/*
 * A table's rows lie end to end on a count of bytes, so that the total needs no adding up. Drops
 * the oldest until `size` more fits under `cap`. Gives the new row's start, or -1 if it is to have
 * none.
 */
static int64_t make_room(struct connection *writer, const char *table, int64_t size, int64_t cap)
{
    bool fits = size > 0 && size <= cap;
    char text[256];
    (void)snprintf(text, sizeof text, "SELECT end_byte FROM %s ORDER BY record_id DESC LIMIT 1",
                   table);
    int64_t start = sql_run(writer, SQL(text));
    (void)snprintf(text, sizeof text,
                   "DELETE FROM %s WHERE record_id < coalesce((SELECT record_id FROM %s"
                   " WHERE start_byte >= ?1 ORDER BY record_id LIMIT 1), ?2)",
                   table, table);
    sql_run(writer,
            SQL(text, {sql_integer(start + (fits ? size : 0) - cap), sql_integer(INT64_MAX)}));
    return fits ? start : -1;
}

void evidence_store(struct connection *writer, int64_t record_id,
                    const struct packed_evidence *packed, int64_t cap_bytes)
{
    int64_t traces_cap = cap_bytes * TRACES_SHARE_PERCENT / 100;
    int64_t size = (int64_t)traces_size(packed);
    int64_t start = make_room(writer, "traces", size, traces_cap);
    if (start >= 0)
        sql_run(writer, SQL("INSERT INTO traces VALUES (?1, ?2, ?3, ?4)",
                            {sql_id(record_id), sql_integer(start), sql_integer(start + size),
                             sql_text(packed->traces)}));

    size = (int64_t)packed->iq_size;
    start = make_room(writer, "samples", size, cap_bytes - traces_cap);
    if (start >= 0)
        sql_run(writer, SQL("INSERT INTO samples VALUES (?1, ?2, ?3, ?4, ?5, ?6, ?7, ?8)",
                            {sql_id(record_id), sql_integer(start), sql_integer(start + size),
                             sql_real(packed->rate_hz), sql_real(packed->center_hz),
                             sql_integer(packed->start_us), sql_real(packed->scale),
                             sql_blob(packed->iq, packed->iq_size)}));
}

bool log_get_traces(struct log *log, int64_t record_id, char **json, struct error *error)
{
    return log_read_text(
        log, SQL("SELECT json FROM traces WHERE record_id = ?1", {sql_id(record_id)}), json, error);
}

static void unpack_samples(struct connection *reader, sqlite3_stmt *row,
                           struct log_samples *samples)
{
    double scale = sqlite3_column_double(row, 3);
    const uint8_t *iq = sqlite3_column_blob(row, 4);
    *samples = (struct log_samples){
        .count = (size_t)sqlite3_column_bytes(row, 4) / PACKED_SAMPLE_SIZE,
        .rate_hz = sqlite3_column_double(row, 0),
        .center_hz = sql_column_real(row, 1),
        .start_us = sql_column_time(row, 2),
    };
    samples->samples = iq ? malloc(samples->count * sizeof *samples->samples) : NULL;
    if (!samples->samples) {
        connection_fail(reader, "out of memory");
        return;
    }
    float *parts = (float *)samples->samples;
    for (size_t i = 0; i < 2 * samples->count; i++)
        parts[i] = (float)(get_int16(iq + 2 * i) * scale);
}

bool log_get_samples(struct log *log, int64_t record_id, struct log_samples *samples,
                     struct error *error)
{
    *samples = (struct log_samples){0};
    struct connection *reader = log_begin_read(log, error);
    if (!reader)
        return false;
    sqlite3_stmt *row =
        sql_prepare(reader, SQL("SELECT rate_hz, center_hz, start_us, scale, ci16_le FROM samples"
                                " WHERE record_id = ?1",
                                {sql_id(record_id)}));
    if (sql_step(reader, row))
        unpack_samples(reader, row, samples);
    sqlite3_finalize(row);
    if (log_end_read(log, reader, error))
        return true;
    free(samples->samples);
    *samples = (struct log_samples){0};
    return false;
}
