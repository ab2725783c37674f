/* Files served from the binary. No path ever reaches the file system. */
#include "web/files.h"

#include <string.h>

#include "web/reply.h"

/* Only our own files run: no inline script or style, no other site, no framing. */
static const char page_policy[] =
    "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self' data:; "
    "connect-src 'self'; form-action 'self'; base-uri 'none'; frame-ancestors 'none'";

static const struct {
    const char *extension;
    const char *media_type;
} media_types[] = {
    {".html", WEB_HTML},
    {".css", "text/css; charset=utf-8"},
    {".js", "text/javascript; charset=utf-8"},
    {".svg", "image/svg+xml"},
};

static const char *media_type_of(const char *path)
{
    const char *extension = strrchr(path, '.');
    for (size_t i = 0; extension && i < sizeof media_types / sizeof *media_types; i++)
        if (strcmp(extension, media_types[i].extension) == 0)
            return media_types[i].media_type;
    return "application/octet-stream";
}

const struct web_file *web_file_find(const struct web_file *files, const char *path)
{
    if (strcmp(path, "/") == 0)
        path = "/index.html";
    for (; files->path; files++)
        if (strcmp(files->path, path) == 0)
            return files;
    return NULL;
}

static void serve_file(struct web_request *request, void *context)
{
    (void)context;
    const struct web_file *file = web_file_find(request->site->files, request->query.path);
    web_reply(
        request, MHD_HTTP_OK, media_type_of(file->path),
        MHD_create_response_from_buffer(file->size, (void *)file->bytes, MHD_RESPMEM_PERSISTENT));
    web_reply_header(request, MHD_HTTP_HEADER_CONTENT_SECURITY_POLICY, "%s", page_policy);
}

const struct web_route web_file_routes[] = {
    {.method = "GET", .path = "/", .needs = WEB_ANYONE, .handle = serve_file},
    {0},
};
