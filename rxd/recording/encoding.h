/* How the numbers of a recording are stored, and the names that programs give each way. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "dsp/samples.h"

enum number_type {
    NUMBER_UNKNOWN,
    NUMBER_U8,
    NUMBER_I8,
    NUMBER_U16,
    NUMBER_I16,
    NUMBER_I24,
    NUMBER_I24_IN_32, /* four bytes, with the full scale of three */
    NUMBER_U32,
    NUMBER_I32,
    NUMBER_F32,
    NUMBER_F64,
};

struct encoding {
    enum number_type type;
    bool big_endian;
};

enum {
    DATATYPE_SIZE = 16
};

/* The bytes that one number takes. */
size_t encoding_size(struct encoding encoding);

/* Turns `count` numbers into floats with a full scale of 1. */
void encoding_decode(struct encoding encoding, const uint8_t *bytes, size_t count, float *numbers);

/* How files store a format: little-endian. */
struct encoding encoding_of_format(enum sample_format format);

/* Whether I/Q so stored can go to the pipeline untouched on this host, and as what. */
bool encoding_is_format(struct encoding encoding, enum sample_format *format);

/* To and from a SigMF core:datatype such as "ci16_le". */
bool encoding_from_datatype(const char *datatype, struct encoding *encoding, bool *is_complex);
void encoding_to_datatype(struct encoding encoding, char datatype[DATATYPE_SIZE]);

/* An unsigned number of `size` bytes, at most 8. */
uint64_t little_endian(const uint8_t *bytes, size_t size);
