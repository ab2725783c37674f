/* Files served from the binary. web/embed.sh makes their tables at build time. */
#pragma once

#include <stddef.h>

#include "web/route.h"

/* A table of files ends with one that has no path. */
struct web_file {
    const char *path; /* from "/" */
    const unsigned char *bytes;
    size_t size;
};

/* Everything under web/page/. */
extern const struct web_file web_page_files[];

/* The file at `path`, where "/" is "/index.html"; or NULL. */
const struct web_file *web_file_find(const struct web_file *files, const char *path);

/* The one route that serves all of a site's files. They hold no data, so they need no token. */
extern const struct web_route web_file_routes[];
