/*
 * Reads what a request asks for. A parameter that is absent leaves its value as it was. A function
 * that returns false has refused the request, with the cause and the cure.
 */
#pragma once

#include <stdint.h>

#include "rxd/base/error.h"
#include "rxd/judge/run.h"
#include "web/request.h"

bool ask_integer(struct web_request *request, const char *name, int64_t min, int64_t max,
                 int64_t *value);

/* One of `names`, as its index. */
bool ask_choice(struct web_request *request, const char *name, const char *const names[],
                int *choice);

/* Any of `names` between commas, as the bit 1 << index of each. */
bool ask_set(struct web_request *request, const char *name, const char *const names[],
             unsigned *set);

/* `from` and `to`. Both ends are included. */
bool ask_span(struct web_request *request, int64_t *from_us, int64_t *to_us);

/* Text that must be UTF-8. It lasts as long as the request. */
bool ask_text(struct web_request *request, const char *name, const char **text);

/* Reads `text`, from a path or a query, as a Hex ID in capitals. NULL leaves `hex_id` as it was. */
bool ask_hex_id(struct web_request *request, const char *text, char hex_id[RUN_HEX_ID_SIZE]);

/* The path's {id}, of a `thing` such as "burst". */
bool ask_id(struct web_request *request, const char *thing, int64_t *id);

/* These refuse the request, and return false. */
bool refuse_as_missing(struct web_request *request, const char *thing);
bool refuse_as_failed(struct web_request *request, const struct error *error);
bool refuse_body(struct web_request *request, const struct error *error);
