/* The route table in OpenAPI 3.1's words. */
#pragma once

#include <jansson.h>

#include "web/route.h"

/*
 * The "paths" of the description, or NULL for want of memory. Its "components" must hold the
 * schemas that the routes name, the schema "Error", and the security schemes.
 */
json_t *web_openapi_paths(const struct web_route *routes);
