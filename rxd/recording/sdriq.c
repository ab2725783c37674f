/*
 * SDRangel's .sdriq header:
 *    0  rate, 32 bits            20  bits in a sample, 32 bits
 *    4  centre in Hz, 64 bits    24  filler
 *   12  start time, 64 bits      28  CRC-32 of all before it
 */
#include "rxd/recording/headers.h"

#define ORIGIN "the .sdriq header"

/* Older versions count seconds, newer ones milliseconds. This many is 5138 or 1973. */
#define MAX_SECONDS UINT64_C(100000000000)

#define CRC32_POLYNOMIAL 0xEDB88320U

enum {
    HEADER_SIZE = 32,
    CHECKED_SIZE = 28,
};

static uint32_t crc32_of(const uint8_t *bytes, size_t size)
{
    uint32_t crc = UINT32_MAX;
    for (size_t i = 0; i < size; i++) {
        crc ^= bytes[i];
        for (int bit = 0; bit < 8; bit++)
            crc = (crc >> 1) ^ (crc & 1 ? CRC32_POLYNOMIAL : 0);
    }
    return ~crc;
}

bool sdriq_recognise(struct input *input)
{
    return input_peek(input, HEADER_SIZE) &&
           crc32_of(input->bytes, CHECKED_SIZE) == little_endian(input->bytes + CHECKED_SIZE, 4);
}

bool sdriq_read(struct input *input, struct layout *layout, struct error *error)
{
    const uint8_t *header = input->bytes;
    uint64_t bits = little_endian(header + 20, 4);
    if (bits != 16 && bits != 24)
        return fail(error, "%s has samples of %u bits, not 16 or 24; record it again", input->name,
                    (unsigned)bits);
    layout->content = CONTENT_IQ;
    layout->encoding.type = bits == 16 ? NUMBER_I16 : NUMBER_I24_IN_32;
    layout->encoding_is_certain = true;
    layout->numbers_per_frame = 2;
    fact_offer(&layout->rate_hz, (double)little_endian(header, 4), ORIGIN);
    fact_offer(&layout->center_hz, (double)little_endian(header + 4, 8), ORIGIN);

    uint64_t start = little_endian(header + 12, 8);
    if (start > 0 && start < MAX_SECONDS * 1000) {
        layout->start_us = (int64_t)start * (start < MAX_SECONDS ? 1000000 : 1000);
        layout->start_origin = ORIGIN;
    }
    return input_skip(input, HEADER_SIZE);
}
