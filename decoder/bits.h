/* Runs of bits, held one a byte and numbered from 1 as the standards number them. */
#pragma once

#include <stdint.h>

/* Bits `first` to `last`, at most 64, as a number whose highest bit is `first`. */
uint64_t bits_get(const uint8_t *bits, int first, int last);
void bits_put(uint8_t *bits, int first, int last, uint64_t value);

/* Each writes bits `first` to `last` and a NUL, and returns `text`. Hex is padded on the left. */
char *bits_to_binary(const uint8_t *bits, int first, int last, char *text);
char *bits_to_hex(const uint8_t *bits, int first, int last, char *text);
