/*
 * Handlers that let a browser trade the token for a cookie, since neither EventSource nor a link
 * can send a header. Each answers with what the client may now do.
 */
#pragma once

#include "web/request.h"

void web_session_get(struct web_request *request, void *context);
void web_session_start(struct web_request *request, void *context);
void web_session_end(struct web_request *request, void *context);
