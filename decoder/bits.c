/* Runs of bits, held one a byte and numbered from 1 as the standards number them. */
#include "decoder/bits.h"

uint64_t bits_get(const uint8_t *bits, int first, int last)
{
    uint64_t value = 0;
    for (int n = first; n <= last; n++)
        value = value << 1 | bits[n - 1];
    return value;
}

void bits_put(uint8_t *bits, int first, int last, uint64_t value)
{
    for (int n = last; n >= first; n--, value >>= 1)
        bits[n - 1] = value & 1;
}

char *bits_to_binary(const uint8_t *bits, int first, int last, char *text)
{
    char *end = text;
    for (int n = first; n <= last; n++)
        *end++ = bits[n - 1] ? '1' : '0';
    *end = '\0';
    return text;
}

char *bits_to_hex(const uint8_t *bits, int first, int last, char *text)
{
    char *end = text;
    unsigned digit = 0;
    for (int n = first; n <= last; n++) {
        digit = digit << 1 | bits[n - 1];
        if ((last - n) % 4 == 0) {
            *end++ = "0123456789ABCDEF"[digit];
            digit = 0;
        }
    }
    *end = '\0';
    return text;
}
