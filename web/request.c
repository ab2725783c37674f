/* Takes a request through each check in turn, and then to its handler. */
#include "web/request.h"

#include <stdlib.h>
#include <string.h>

#include "web/files.h"
#include "web/reply.h"

const char *web_header(const struct web_request *request, const char *name)
{
    return MHD_lookup_connection_value(request->connection, MHD_HEADER_KIND, name);
}

struct web_request *request_create(const struct web_site *site, struct MHD_Connection *connection,
                                   const char *target)
{
    struct web_request *request = calloc(1, sizeof *request);
    if (!request)
        return NULL;
    request->site = site;
    request->connection = connection;
    request->target = strdup(target);
    if (request->target)
        return request;
    free(request);
    return NULL;
}

void request_destroy(struct web_request *request)
{
    if (!request)
        return;
    if (request->response)
        MHD_destroy_response(request->response);
    json_decref(request->body);
    free(request->upload);
    free(request->subject);
    free(request->target);
    free(request);
}

static bool check_host(struct web_request *request, const char *host)
{
    if (access_host_is_ours(&request->site->policy, host))
        return true;
    return web_refuse(request, MHD_HTTP_FORBIDDEN, "unknown_host",
                      "this server is not known as '%.100s'; reach it as localhost, or add that "
                      "name to the hosts in its settings",
                      host);
}

static bool read_target(struct web_request *request)
{
    struct web_problem problem;
    if (query_read(&request->query, request->target, &problem))
        return true;
    if (strlen(request->target) > QUERY_MAX_LENGTH)
        return web_refuse(request, MHD_HTTP_URI_TOO_LONG, "too_large", "%s", problem.text);
    return web_refuse(request, MHD_HTTP_BAD_REQUEST, "bad_request", "%s", problem.text);
}

static bool find_route(struct web_request *request, const char *method)
{
    const char *path = request->query.path;
    struct route_match match = route_find(request->site->routes, method, path);
    if (!match.route && web_file_find(request->site->files, path))
        match = route_find(web_file_routes, method, "/");
    if (match.route) {
        request->route = match.route;
        request->subject = strndup(match.subject, match.subject_length);
        return request->subject || web_refuse_for_memory(request);
    }
    if (!*match.allowed)
        return web_refuse(request, MHD_HTTP_NOT_FOUND, "not_found",
                          "there is nothing at %.100s; the OpenAPI description lists the routes",
                          path);
    web_refuse(request, MHD_HTTP_METHOD_NOT_ALLOWED, "method_not_allowed",
               "%.100s does not take %.16s; use %s", path, method, match.allowed);
    web_reply_header(request, MHD_HTTP_HEADER_ALLOW, "%s", match.allowed);
    return false;
}

static bool is_get(const struct web_request *request)
{
    return strcmp(request->route->method, MHD_HTTP_METHOD_GET) == 0;
}

static bool check_permission(struct web_request *request, const struct access_headers *headers)
{
    const struct access_policy *policy = &request->site->policy;
    if (!is_get(request) && access_is_cross_site(headers))
        return web_refuse(request, MHD_HTTP_FORBIDDEN, "cross_site",
                          "another site's page may not send this; use this server's own page");
    request->credential = access_credential(policy, headers, time(NULL));
    if (access_permission(policy, request->credential) >= request->route->needs)
        return true;
    if (!*policy->token)
        return web_refuse(request, MHD_HTTP_FORBIDDEN, "read_only",
                          "changes need a token, and this server has none; give it one");
    return web_refuse_for_token(request);
}

static bool check_query(struct web_request *request)
{
    /* A page keeps its own state in its address. */
    if (request->route == web_file_routes)
        return true;
    struct web_problem problem;
    return query_check(&request->query, request->route->parameters, &problem) ||
           web_refuse(request, MHD_HTTP_BAD_REQUEST, "bad_parameter", "%s", problem.text);
}

static bool is_json(const char *media_type)
{
    return media_type && strcspn(media_type, "; ") == strlen(WEB_JSON) &&
           strncasecmp(media_type, WEB_JSON, strlen(WEB_JSON)) == 0;
}

static bool prepare_for_body(struct web_request *request)
{
    /* libmicrohttpd cannot answer in mid-upload, so the size must be known beforehand. */
    if (web_header(request, MHD_HTTP_HEADER_TRANSFER_ENCODING))
        return web_refuse(request, MHD_HTTP_LENGTH_REQUIRED, "length_required",
                          "a body in chunks is not taken; send it with a Content-Length");
    const char *length = web_header(request, MHD_HTTP_HEADER_CONTENT_LENGTH);
    unsigned long long size = length ? strtoull(length, NULL, 10) : 0;
    if (size > WEB_MAX_BODY_BYTES)
        return web_refuse(request, MHD_HTTP_CONTENT_TOO_LARGE, "too_large",
                          "the body is larger than %d bytes; send less", WEB_MAX_BODY_BYTES);
    /* No form can send JSON's type, which stops browsers too old to name a request's origin. */
    const char *type = web_header(request, MHD_HTTP_HEADER_CONTENT_TYPE);
    if (!is_get(request) && (type || size > 0) && !is_json(type))
        return web_refuse(request, MHD_HTTP_UNSUPPORTED_MEDIA_TYPE, "not_json",
                          "the body must be JSON; send the header Content-Type: " WEB_JSON);
    request->upload_size = (size_t)size;
    request->upload = malloc(request->upload_size + 1);
    return request->upload || web_refuse_for_memory(request);
}

void request_admit(struct web_request *request, const char *method)
{
    const struct access_headers headers = {
        .host = web_header(request, MHD_HTTP_HEADER_HOST),
        .origin = web_header(request, MHD_HTTP_HEADER_ORIGIN),
        .fetch_site = web_header(request, "Sec-Fetch-Site"),
        .authorization = web_header(request, MHD_HTTP_HEADER_AUTHORIZATION),
        .session = MHD_lookup_connection_value(request->connection, MHD_COOKIE_KIND,
                                               request->site->cookie_name),
    };
    request->is_head = strcmp(method, MHD_HTTP_METHOD_HEAD) == 0;
    if (check_host(request, headers.host) && read_target(request) && find_route(request, method) &&
        check_permission(request, &headers) && check_query(request))
        prepare_for_body(request);
}

void request_receive(struct web_request *request, const char *data, size_t size)
{
    size_t room = request->upload_size - request->upload_length;
    size_t taken = size < room ? size : room;
    memcpy(request->upload + request->upload_length, data, taken);
    request->upload_length += taken;
}

static bool read_body(struct web_request *request)
{
    static const char byte_order_mark[] = "\xEF\xBB\xBF";
    if (request->upload_length == 0) {
        request->body = json_object();
        return request->body || web_refuse_for_memory(request);
    }
    request->upload[request->upload_length] = '\0';
    size_t mark = strlen(byte_order_mark);
    size_t skip = strncmp(request->upload, byte_order_mark, mark) == 0 ? mark : 0;
    json_error_t error;
    request->body = json_loadb(request->upload + skip, request->upload_length - skip,
                               JSON_REJECT_DUPLICATES | JSON_DECODE_ANY, &error);
    if (!request->body)
        return web_refuse(request, MHD_HTTP_BAD_REQUEST, "bad_body",
                          "the body is not JSON in UTF-8: %s, at line %d, column %d", error.text,
                          error.line, error.column);
    return json_is_object(request->body) || web_refuse(request, MHD_HTTP_BAD_REQUEST, "bad_body",
                                                       "the body must be a JSON object, in braces");
}

void request_answer(struct web_request *request)
{
    if (is_get(request) || read_body(request))
        request->route->handle(request, request->site->context);
}
