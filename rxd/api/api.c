/* Starts and stops the HTTP interface. */
#include "rxd/api/api.h"

#include <stdlib.h>

#include "rxd/api/context.h"
#include "rxd/api/routes.h"
#include "rxd/base/utc.h"
#include "rxd/pipeline/receiver.h"
#include "rxd/settings/settings.h"

static void wake_streams(void *server)
{
    web_wake(server);
}

static bool serve(struct api *api, struct error *error)
{
    const struct http_config *config = &api->parts.settings->http;
    if (!secrets_read(&api->secrets, config, error))
        return false;
    struct web_config web = web_config_of(config, &api->secrets);
    web.routes = api_routes;
    web.context = api;
    web.files = web_page_files;
    struct web_problem problem;
    api->server = web_create(&web, &problem);
    if (!api->server)
        return fail(error, "%s", problem.text);
    api->listener = (struct log_listener){.committed = wake_streams, .context = api->server};
    log_listen(api->parts.log, &api->listener);
    return web_start(api->server, &problem) || fail(error, "%s", problem.text);
}

struct api *api_create(const struct api_parts *parts, struct error *error)
{
    struct api *api = malloc(sizeof *api);
    if (!api) {
        fail(error, "out of memory");
        return NULL;
    }
    *api = (struct api){.parts = *parts,
                        .reporting = PTHREAD_MUTEX_INITIALIZER,
                        .waterfall.lock = PTHREAD_MUTEX_INITIALIZER,
                        .started_us = utc_now(),
                        .started_s = monotonic_s(),
                        .turned_s = monotonic_s()};
    if (serve(api, error))
        return api;
    api_destroy(api);
    return NULL;
}

void api_destroy(struct api *api)
{
    if (!api)
        return;
    if (api->server)
        log_unlisten(api->parts.log, &api->listener);
    web_destroy(api->server);
    secrets_release(&api->secrets);
    free(api);
}

const char *api_url(const struct api *api)
{
    return web_url(api->server);
}

void api_note_turn(struct api *api)
{
    api->turned_s = monotonic_s();
    struct receiver_status receiver;
    receiver_get_status(api->parts.receiver, &receiver);
    if (receiver.pipeline.samples > 0)
        waterfall_add(&api->waterfall, &receiver.pipeline);
}
