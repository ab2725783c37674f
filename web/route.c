/* Finds a request's row in the route table. */
#include "web/route.h"

#include <stdio.h>
#include <string.h>

static bool path_fits(const char *pattern, const char *path, struct route_match *match)
{
    size_t fixed = strcspn(pattern, "{");
    if (!pattern[fixed])
        return strcmp(pattern, path) == 0;
    if (strncmp(pattern, path, fixed) != 0)
        return false;
    const char *subject = path + fixed;
    size_t length = strcspn(subject, "/");
    if (length == 0 || strcmp(strchr(pattern, '}') + 1, subject + length) != 0)
        return false;
    match->subject = subject;
    match->subject_length = length;
    return true;
}

struct route_match route_find(const struct web_route *routes, const char *method, const char *path)
{
    struct route_match match = {.subject = ""};
    const char *wanted = strcmp(method, "HEAD") == 0 ? "GET" : method;
    for (const struct web_route *route = routes; route->method; route++) {
        if (!path_fits(route->path, path, &match))
            continue;
        if (strcmp(route->method, wanted) == 0) {
            match.route = route;
            break;
        }
        size_t used = strlen(match.allowed);
        (void)snprintf(match.allowed + used, sizeof match.allowed - used, "%s%s", used ? ", " : "",
                       strcmp(route->method, "GET") == 0 ? "GET, HEAD" : route->method);
    }
    return match;
}
