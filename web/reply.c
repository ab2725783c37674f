/* The ways to answer a request. */
#include "web/reply.h"

#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

void web_reply(struct web_request *request, unsigned status, const char *media_type,
               struct MHD_Response *response)
{
    if (request->response)
        MHD_destroy_response(request->response);
    request->response = response;
    request->status = status;
    web_reply_header(request, MHD_HTTP_HEADER_CONTENT_TYPE, "%s", media_type);
}

void web_reply_header(struct web_request *request, const char *name, const char *format, ...)
{
    char *value = NULL;
    va_list arguments;
    va_start(arguments, format);
    int length = vasprintf(&value, format, arguments);
    va_end(arguments);
    if (length < 0)
        return;
    if (request->response)
        (void)MHD_add_response_header(request->response, name, value);
    free(value);
}

void web_reply_as_download(struct web_request *request, const char *name, const char *extension)
{
    web_reply_header(request, MHD_HTTP_HEADER_CONTENT_DISPOSITION, "attachment; filename=\"%s.%s\"",
                     name, extension);
}

bool web_reply_bytes(struct web_request *request, const char *media_type, void *bytes, size_t size)
{
    struct MHD_Response *response =
        MHD_create_response_from_buffer(size, bytes, MHD_RESPMEM_MUST_FREE);
    if (!response) {
        free(bytes);
        return web_refuse_for_memory(request);
    }
    web_reply(request, MHD_HTTP_OK, media_type, response);
    return true;
}

bool web_reply_written(struct web_request *request, const char *media_type,
                       bool (*write)(FILE *out, const void *subject), const void *subject)
{
    char *body = NULL;
    size_t size = 0;
    FILE *out = open_memstream(&body, &size);
    if (!out)
        return web_refuse_for_memory(request);
    bool written = write(out, subject) && !ferror(out);
    if (fclose(out) == 0 && written)
        return web_reply_bytes(request, media_type, body, size);
    free(body);
    return web_refuse_for_memory(request);
}

static bool write_json(FILE *out, const void *value)
{
    return json_dumpf(value, out, WEB_JSON_FLAGS) == 0 && fputc('\n', out) != EOF;
}

void web_reply_json(struct web_request *request, unsigned status, json_t *value)
{
    if (!value)
        web_refuse_for_memory(request);
    else if (web_reply_written(request, WEB_JSON, write_json, value))
        request->status = status;
    json_decref(value);
}

json_t *web_json_text(const char *text)
{
    json_t *value = json_string(text);
    char *ascii = value ? NULL : strdup(text);
    if (!ascii)
        return value;
    for (char *byte = ascii; *byte; byte++)
        if ((unsigned char)*byte >= 0x80)
            *byte = '?';
    value = json_string(ascii);
    free(ascii);
    return value;
}

bool web_refuse(struct web_request *request, unsigned status, const char *code, const char *format,
                ...)
{
    char message[1024];
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    web_reply_json(
        request, status,
        json_pack("{s:{s:s, s:o}}", "error", "code", code, "message", web_json_text(message)));
    return false;
}

bool web_refuse_for_memory(struct web_request *request)
{
    static char body[] = "{\"error\":{\"code\":\"out_of_memory\",\"message\":"
                         "\"the server is out of memory; ask for less, or try again\"}}\n";
    web_reply(request, MHD_HTTP_INTERNAL_SERVER_ERROR, WEB_JSON,
              MHD_create_response_from_buffer(strlen(body), body, MHD_RESPMEM_PERSISTENT));
    return false;
}

bool web_refuse_for_token(struct web_request *request)
{
    web_refuse(request, MHD_HTTP_UNAUTHORIZED, "unauthorized",
               "%s; send this server's token in the header Authorization: Bearer TOKEN",
               request->credential == ACCESS_WRONG_TOKEN ? "the token is wrong"
                                                         : "this needs a token");
    web_reply_header(request, MHD_HTTP_HEADER_WWW_AUTHENTICATE, "Bearer");
    return false;
}
