/* The beacon ID, and the numbers that are worked out from it. */
#pragma once

#include "decoder/message.h"
#include "decoder/phrase.h"

enum {
    ID_SHORT_DIGITS = 15,
    ID_LONG_DIGITS = 23,
};

/* Sets the message's `hex_id` from its bits and fields. */
void identity_read(struct message *message);

/* Puts the bits of a typed ID, four for each of its `digits`, where a message has them, and sets
 * the generation. Returns false if 23 digits lack the fixed bits of a second-generation ID. */
bool identity_unpack(struct message *message, const uint8_t *id, int digits);

/* Whether a message's bit `n` goes into its ID, or would but for being a position's. */
bool identity_has_bit(int generation, int n);

/* False where the code that protects the ID was beyond correction. */
bool identity_is_trusted(const struct message *message);

/* The five characters that some labels print beside a 15 Hex ID. The rule is unconfirmed: it is
 * not in C/S T.001, and follows the Secretariat's decoder. */
struct phrase identity_checksum(const char *hex_id);
