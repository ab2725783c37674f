/* The ways to answer a request. A later answer replaces an earlier one. */
#pragma once

#include <stdio.h>

#include "web/request.h"

#define WEB_JSON "application/json"
#define WEB_HTML "text/html; charset=utf-8"
#define WEB_TEXT "text/plain; charset=utf-8"

/* Fifteen digits print 0.1 as 0.1, and still give a frequency to a microhertz. */
#define WEB_JSON_FLAGS (JSON_COMPACT | JSON_REAL_PRECISION(15))

/* Takes over `value`. NULL, which is how jansson runs out of memory, becomes an error reply. */
void web_reply_json(struct web_request *request, unsigned status, json_t *value);

/* These answer 200, or return false having refused for want of memory. `bytes` will be freed. */
bool web_reply_bytes(struct web_request *request, const char *media_type, void *bytes, size_t size);
bool web_reply_written(struct web_request *request, const char *media_type,
                       bool (*write)(FILE *out, const void *subject), const void *subject);

/* Takes over `response`, which may be NULL for want of memory. */
void web_reply(struct web_request *request, unsigned status, const char *media_type,
               struct MHD_Response *response);

/* Adds a header to the answer just made. A value with a line break in it is left out. */
void web_reply_header(struct web_request *request, const char *name, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

/* Has a browser save the answer just made. Neither part of the name may be a client's text. */
void web_reply_as_download(struct web_request *request, const char *name, const char *extension);

/* Answers {"error": {"code", "message"}} and returns false, for a failing check to return. */
bool web_refuse(struct web_request *request, unsigned status, const char *code, const char *format,
                ...) __attribute__((format(printf, 4, 5)));
bool web_refuse_for_memory(struct web_request *request);
bool web_refuse_for_token(struct web_request *request);

/* A JSON string of `text`. If that is not UTF-8, its bytes beyond ASCII become question marks. */
json_t *web_json_text(const char *text);
