/* Evidence in the form in which it waits and is stored. */
#pragma once

#include "rxd/log/records.h"
#include "rxd/log/sql.h"

struct packed_evidence {
    char *traces; /* JSON, or NULL */
    uint8_t *iq;  /* 16-bit little-endian I and Q, or NULL */
    size_t iq_size;
    double scale; /* what one step of those stands for */
    double rate_hz;
    double center_hz;
    int64_t start_us;
};

/* Copies `evidence`, which may be NULL. What there is no memory for is left out. */
struct packed_evidence evidence_pack(const struct evidence *evidence);

/* Frees it and leaves it empty. */
void evidence_release(struct packed_evidence *packed);

size_t evidence_size(const struct packed_evidence *packed);

/* Stores it, and drops the oldest to stay under `cap_bytes`. */
void evidence_store(struct connection *writer, int64_t record_id,
                    const struct packed_evidence *packed, int64_t cap_bytes);

/* As log_add_record(). */
bool log_add_packed(struct log *log, struct record *record, const struct packed_evidence *packed,
                    struct error *error);
