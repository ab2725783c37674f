/* How the API describes itself: its routes, and the quantities in its replies. */
#include "rxd/api/routes.h"
#include "rxd/base/version.h"
#include "rxd/judge/lines.h"
#include "rxd/record/record_json.h"
#include "web/files.h"
#include "web/openapi.h"
#include "web/reply.h"

/* openapi.json, built in by web/embed.mk. It has all but the paths and the version. */
extern const struct web_file api_files[];

void api_get_openapi(struct web_request *request, void *context)
{
    (void)context;
    const struct web_file *file = web_file_find(api_files, "/openapi.json");
    json_t *description = json_loadb((const char *)file->bytes, file->size, 0, NULL);
    json_t *info = json_object_get(description, "info");
    if (json_object_set_new(info, "version", json_string(RX406_VERSION)) != 0 ||
        json_object_set_new(description, "paths", web_openapi_paths(api_routes)) != 0) {
        json_decref(description);
        description = NULL;
    }
    web_reply_json(request, MHD_HTTP_OK, description);
}

void api_list_quantities(struct web_request *request, void *context)
{
    (void)context;
    const struct quantity_info *series = line_info(QUANTITY_COUNT);
    web_reply_json(request, MHD_HTTP_OK,
                   json_pack("{s:o, s:o, s:o}", "burst",
                             quantities_to_json(quantities, QUANTITY_FIRST_OF_HOMER), "homer",
                             quantities_to_json(quantities + QUANTITY_FIRST_OF_HOMER,
                                                QUANTITY_COUNT - QUANTITY_FIRST_OF_HOMER),
                             "series", quantities_to_json(series, LINE_COUNT - QUANTITY_COUNT)));
}
