/* The table of number types, and their conversion to floats. */
#include "rxd/recording/encoding.h"

#include <endian.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

static const struct number {
    const char *sigmf; /* NULL where SigMF has no such type */
    size_t size;
    bool is_signed;
    double full_scale;
} numbers_by_type[] = {
    [NUMBER_U8] = {"u8", 1, false, 0x1p7},    [NUMBER_I8] = {"i8", 1, true, 0x1p7},
    [NUMBER_U16] = {"u16", 2, false, 0x1p15}, [NUMBER_I16] = {"i16", 2, true, 0x1p15},
    [NUMBER_I24] = {NULL, 3, true, 0x1p23},   [NUMBER_I24_IN_32] = {NULL, 4, true, 0x1p23},
    [NUMBER_U32] = {"u32", 4, false, 0x1p31}, [NUMBER_I32] = {"i32", 4, true, 0x1p31},
    [NUMBER_F32] = {"f32", 4, true, 1},       [NUMBER_F64] = {"f64", 8, true, 1},
};

static const enum number_type types_by_format[] = {
    [SAMPLES_CU8] = NUMBER_U8,   [SAMPLES_CS8] = NUMBER_I8,    [SAMPLES_CS16] = NUMBER_I16,
    [SAMPLES_CF32] = NUMBER_F32, [SAMPLES_AUDIO] = NUMBER_I16, /* as rtl_fm writes it */
};

size_t encoding_size(struct encoding encoding)
{
    return numbers_by_type[encoding.type].size;
}

uint64_t little_endian(const uint8_t *bytes, size_t size)
{
    uint64_t value = 0;
    for (size_t i = 0; i < size; i++)
        value |= (uint64_t)bytes[i] << (8 * i);
    return value;
}

static float float_from_bits(uint32_t bits)
{
    float value;
    memcpy(&value, &bits, sizeof value);
    return value;
}

static double double_from_bits(uint64_t bits)
{
    double value;
    memcpy(&value, &bits, sizeof value);
    return value;
}

/* Inlined with a constant `size`, which makes the loop several times faster. */
static inline void decode(struct encoding encoding, size_t size, const uint8_t *bytes, size_t count,
                          float *numbers)
{
    const struct number *number = &numbers_by_type[encoding.type];
    uint64_t middle = (uint64_t)1 << (8 * size - 1);
    uint64_t sign = number->is_signed ? middle : 0;
    double step = 1 / number->full_scale;
    for (size_t i = 0; i < count; i++, bytes += size) {
        uint64_t bits = 0;
        memcpy(&bits, bytes, size);
        bits = encoding.big_endian ? be64toh(bits) >> (64 - 8 * size) : le64toh(bits);
        if (encoding.type == NUMBER_F64)
            numbers[i] = (float)double_from_bits(bits);
        else if (encoding.type == NUMBER_F32)
            numbers[i] = float_from_bits((uint32_t)bits);
        else
            numbers[i] = (float)((double)(int64_t)((bits ^ sign) - middle) * step);
    }
}

void encoding_decode(struct encoding encoding, const uint8_t *bytes, size_t count, float *numbers)
{
    switch (encoding_size(encoding)) {
    case 1:
        decode(encoding, 1, bytes, count, numbers);
        break;
    case 2:
        decode(encoding, 2, bytes, count, numbers);
        break;
    case 3:
        decode(encoding, 3, bytes, count, numbers);
        break;
    case 4:
        decode(encoding, 4, bytes, count, numbers);
        break;
    default:
        decode(encoding, 8, bytes, count, numbers);
    }
}

struct encoding encoding_of_format(enum sample_format format)
{
    return (struct encoding){.type = types_by_format[format]};
}

bool encoding_is_format(struct encoding encoding, enum sample_format *format)
{
    if (encoding_size(encoding) > 1 && encoding.big_endian != (BYTE_ORDER == BIG_ENDIAN))
        return false;
    for (enum sample_format each = SAMPLES_CU8; each <= SAMPLES_CF32; each++) {
        if (types_by_format[each] == encoding.type) {
            *format = each;
            return true;
        }
    }
    return false;
}

bool encoding_from_datatype(const char *datatype, struct encoding *encoding, bool *is_complex)
{
    *is_complex = strncasecmp(datatype, "c", 1) == 0;
    if (!*is_complex && strncasecmp(datatype, "r", 1) != 0)
        return false;
    for (enum number_type type = NUMBER_U8; type <= NUMBER_F64; type++) {
        const struct number *number = &numbers_by_type[type];
        if (!number->sigmf || strncasecmp(datatype + 1, number->sigmf, strlen(number->sigmf)) != 0)
            continue;
        const char *order = datatype + 1 + strlen(number->sigmf);
        *encoding = (struct encoding){type, strcasecmp(order, "_be") == 0};
        return encoding->big_endian || strcasecmp(order, "_le") == 0 ||
               (number->size == 1 && !*order);
    }
    return false;
}

void encoding_to_datatype(struct encoding encoding, char datatype[DATATYPE_SIZE])
{
    const struct number *number = &numbers_by_type[encoding.type];
    const char *order = encoding.big_endian ? "_be" : "_le";
    (void)snprintf(datatype, DATATYPE_SIZE, "c%s%s", number->sigmf, number->size > 1 ? order : "");
}
