/* A position in a message's bits, for every protocol: the rows of the layout give the format. */
#pragma once

#include "decoder/layout.h"

/* Sets the message's position from its fields, and adds the findings about it. */
void coordinates_read(struct message *message);

/* Writes a position, or with NULL the default for none, by the rounding rule of C/S T.001. */
void coordinates_write(const struct rows *rows, const struct position *position, uint8_t *bits);

/* Whether the message's position fields are present, and hold the default for none. */
bool coordinates_are_default(const struct message *message);

/* What one of the message's position fields says. */
struct phrase coordinates_meaning(const struct field *field, const struct message *message);
