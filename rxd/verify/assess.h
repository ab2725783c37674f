/* From what was heard to checks. Pure functions. */
#pragma once

#include "rxd/verify/hearing.h"
#include "rxd/verify/outcome.h"

/* Adds the check of the messages and, if the plan gives a position, of that. */
void assess_messages(const struct hearing *hearing, struct outcome *outcome);

/* Adds a check for each line that counts. Returns false if memory is short. */
bool assess_lines(const struct hearing *hearing, struct outcome *outcome);

/* Sets a check from the position that a burst encodes. */
void assess_position(const struct place *place, const struct message *message,
                     enum encoding encoding, struct check *check);
