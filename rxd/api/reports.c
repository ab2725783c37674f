/* Reports, and the figures over time that stand behind them. */
#include "rxd/api/asking.h"
#include "rxd/api/context.h"
#include "rxd/api/routes.h"
#include "rxd/base/utc.h"
#include "rxd/report/report.h"
#include "rxd/settings/settings.h"
#include "web/reply.h"

/* The HTML form carries its style within it, and no script. */
static const char report_policy[] = "default-src 'none'; style-src 'unsafe-inline'; img-src data:; "
                                    "base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

static const char *const form_names[] = {
    [REPORT_TEXT] = "text", [REPORT_JSON] = "json", [REPORT_CSV] = "csv",
    [REPORT_HTML] = "html", [REPORT_TREND] = NULL, /* it has a route of its own */
};

static const char *const media_types[] = {
    [REPORT_TEXT] = WEB_TEXT, [REPORT_JSON] = WEB_JSON,  [REPORT_CSV] = API_CSV,
    [REPORT_HTML] = WEB_HTML, [REPORT_TREND] = WEB_JSON,
};

struct writing {
    struct report *report;
    enum report_form form;
};

static bool write_report(FILE *out, const void *subject)
{
    const struct writing *writing = subject;
    return report_write(writing->report, writing->form, out);
}

static void reply_with(struct web_request *request, const struct writing *writing)
{
    if (!web_reply_written(request, media_types[writing->form], write_report, writing))
        return;
    if (writing->form == REPORT_HTML)
        web_reply_header(request, MHD_HTTP_HEADER_CONTENT_SECURITY_POLICY, "%s", report_policy);
    if (writing->form == REPORT_CSV)
        web_reply_as_download(request, "report", "csv");
}

static void make_and_reply(struct web_request *request, struct log *log,
                           const struct report_request *wanted, enum report_form form)
{
    struct writing writing = {.form = form};
    struct error error;
    switch (report_create(log, wanted, &writing.report, &error)) {
    case REPORT_MADE:
        reply_with(request, &writing);
        report_destroy(writing.report);
        break;
    case REPORT_BAD_REQUEST:
        web_refuse(request, MHD_HTTP_BAD_REQUEST, "bad_parameter", "%s", error.text);
        break;
    case REPORT_NOTHING_FOUND:
        web_refuse(request, MHD_HTTP_NOT_FOUND, "not_found", "%s", error.text);
        break;
    case REPORT_FAILED:
        refuse_as_failed(request, &error);
        break;
    }
}

/* `beacon` may be NULL and `run_id` 0. The route has let through only the parameters it takes. */
static void answer(struct web_request *request, struct api *api, const char *beacon, int64_t run_id,
                   int form)
{
    char hex_id[RUN_HEX_ID_SIZE];
    struct report_request wanted = {.hex_id = beacon ? hex_id : NULL,
                                    .from_us = TIME_UNKNOWN,
                                    .to_us = TIME_UNKNOWN,
                                    .run_id = run_id,
                                    .judge = &api->parts.settings->judge};
    if (!ask_hex_id(request, beacon, hex_id) ||
        !ask_span(request, &wanted.from_us, &wanted.to_us) ||
        !ask_integer(request, "run", 1, INT32_MAX, &wanted.run_id) ||
        !ask_text(request, "site", &wanted.site) || !ask_text(request, "tcxo", &wanted.tcxo) ||
        !ask_choice(request, "format", form_names, &form))
        return;
    pthread_mutex_lock(&api->reporting);
    make_and_reply(request, api->parts.log, &wanted, (enum report_form)form);
    pthread_mutex_unlock(&api->reporting);
}

void api_get_beacon_report(struct web_request *request, void *context)
{
    answer(request, context, request->subject, 0, REPORT_JSON);
}

void api_get_beacon_trend(struct web_request *request, void *context)
{
    answer(request, context, request->subject, 0, REPORT_TREND);
}

void api_get_run_report(struct web_request *request, void *context)
{
    int64_t id = 0;
    if (ask_id(request, "run", &id))
        answer(request, context, query_value(&request->query, "beacon"), id, REPORT_JSON);
}
