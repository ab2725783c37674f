/* Messages and protocols as JSON. docs/messages.md describes the keys.
 * Each function that returns JSON gives a new reference, or NULL when memory runs out. */
#pragma once

#include <jansson.h>

#include "decoder/message.h"
#include "rxd/base/error.h"

/* A record's `message`, which is also what `rx406 decode --json` prints. */
json_t *message_to_json(const struct message *message);

/* Its `findings` array alone, for a burst that has faults but no message. */
json_t *message_findings_to_json(const struct message *message);

/* An array of the protocols that can be encoded, each with the fields that it takes. */
json_t *message_protocols_to_json(void);

/* Encodes what an object asks for: "protocol" or "like", "self_test", and fields by name, such as
 * {"protocol": "standard_location_test", "country": 201, "position": "51.36,1.39"}. */
bool message_encode_json(json_t *request, struct message *message, struct error *error);
