/* The two steps of reading a message, for the decoder's own use. */
#pragma once

#include "decoder/message.h"

/* Given `generation`, `bits`, `trust` and the mode, fills in the rest and adds the findings of the
 * protocol's own rules. */
void message_interpret(struct message *message);

/* Reads bits `first` to `last` of `bits` as typed: all sure, and corrected by hard decisions.
 * `message` must be zeroed but for its generation and, in the second, its mode. */
void message_read_typed(struct message *message, const uint8_t *bits, int first, int last);
