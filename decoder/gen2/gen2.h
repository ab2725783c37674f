/* The second-generation message. The source is C/S T.018 Issue 1 Revision 12. */
#pragma once

#include "decoder/table.h"

extern const struct protocol gen2_protocols[];

/* Bits 141-202: the main field's spare bits, which a cancellation clears, and the rotating field.
 */
extern const struct field gen2_rotating_field[];
