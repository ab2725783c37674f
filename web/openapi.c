/* The route table in OpenAPI 3.1's words. jansson's calls fail when given NULL, and free the rest.
 */
#include "web/openapi.h"

#include <ctype.h>
#include <string.h>

#include "web/reply.h"

static json_t *unless_failed(json_t *value, int failed)
{
    if (!failed)
        return value;
    json_decref(value);
    return NULL;
}

static json_t *json_content(const char *schema)
{
    return json_pack("{s:{s:{s:s+}}}", WEB_JSON, "schema", "$ref", "#/components/schemas/", schema);
}

static json_t *response(const char *description, json_t *content)
{
    return json_pack("{s:s, s:o}", "description", description, "content", content);
}

static json_t *success_content(const struct web_route *route)
{
    json_t *content = route->reply_schema ? json_content(route->reply_schema) : json_object();
    int failed = 0;
    for (const char *const *type = route->other_types; type && *type; type++)
        failed |= json_object_setn_new(content, *type, strcspn(*type, ";"), json_object());
    return unless_failed(content, failed);
}

static json_t *responses(const struct web_route *route)
{
    json_t *all = json_pack("{s:o, s:o}", route->creates ? "201" : "200",
                            response("Done.", success_content(route)), "default",
                            response("Refused.", json_content("Error")));
    int failed = route->reports_health &&
                 json_object_set_new(all, "503", response("Not well.", success_content(route)));
    return unless_failed(all, failed);
}

static json_t *parameters(const struct web_route *route)
{
    json_t *list = json_array();
    int failed = 0;
    const char *brace = strchr(route->path, '{');
    if (brace)
        failed |= json_array_append_new(
            list, json_pack("{s:s%, s:s, s:b, s:{s:s}}", "name", brace + 1, strcspn(brace + 1, "}"),
                            "in", "path", "required", true, "schema", "type", "string"));
    for (const struct web_parameter *one = route->parameters; one && one->name; one++)
        failed |= json_array_append_new(
            list, json_pack("{s:s, s:s, s:s, s:{s:s}}", "name", one->name, "in", "query",
                            "description", one->description, "schema", "type", one->type));
    return unless_failed(list, failed);
}

static json_t *operation(const struct web_route *route)
{
    json_t *object = json_pack("{s:s, s:o, s:o}", "summary", route->summary, "parameters",
                               parameters(route), "responses", responses(route));
    int failed = 0;
    if (route->body_schema)
        failed |= json_object_set_new(
            object, "requestBody", json_pack("{s:o}", "content", json_content(route->body_schema)));
    if (route->needs == WEB_ANYONE)
        failed |= json_object_set_new(object, "security", json_array());
    return unless_failed(object, failed);
}

json_t *web_openapi_paths(const struct web_route *routes)
{
    json_t *paths = json_object();
    int failed = 0;
    for (const struct web_route *route = routes; route->method; route++) {
        char method[8] = "";
        for (size_t i = 0; route->method[i] && i + 1 < sizeof method; i++)
            method[i] = (char)tolower((unsigned char)route->method[i]);
        if (!json_object_get(paths, route->path))
            failed |= json_object_set_new(paths, route->path, json_object());
        failed |=
            json_object_set_new(json_object_get(paths, route->path), method, operation(route));
    }
    return unless_failed(paths, failed);
}
