/* Every route. The schemas that the rows name are in openapi.json. */
#include "rxd/api/routes.h"

#include "web/reply.h"
#include "web/session.h"
#include "web/stream.h"

/* clang-format off */
#define PARAMETERS(...) .parameters = (const struct web_parameter[]){__VA_ARGS__, {0}}
#define TYPES(...)      .other_types = (const char *const[]){__VA_ARGS__, NULL}

#define SPAN                                                                                       \
    {"from", "string", "The first moment: a date, RFC 3339 with any offset, or such as -1h."},     \
    {"to", "string", "The last moment, in the same forms. A date stands for its end, in UTC."}
#define PAGE                                                                                       \
    {"limit", "integer", "At most this many, up to 1000. A page has 100; an export has all."},     \
    {"cursor", "string", "The `next` of the page before, asked with the same filters."},           \
    {"order", "string", "newest (the default) or oldest first."}
#define SITE   {"site", "string", "Only what this site heard."}
#define BEACON {"beacon", "string", "Only this Hex ID, of 15 or 23 digits."}
#define RUN    {"run", "integer", "Only the test run with this id."}
#define VERDICT {"verdict", "string", "Any of pass, marginal, fail and not_judged, between commas."}
#define REPORT                                                                                     \
    {"format", "string", "json (the default), html, csv or text."},                                \
    {"tcxo", "string", "The oscillator maker's figures, as for `rx406 report --tcxo`."}

const struct web_route api_routes[] = {
    {"GET", "/api/v1/bursts", WEB_READ, api_list_bursts,
     PARAMETERS(BEACON, SPAN, SITE, VERDICT,
        {"status", "string", "Any of decoded, partial and undecoded, between commas."},
        {"format", "string", "json (the default), or an export: csv, jsonl or geojson."}, PAGE),
     .summary = "The logged bursts",
     .reply_schema = "BurstPage", TYPES(API_CSV, API_JSON_LINES, API_GEOJSON)},
    {"GET", "/api/v1/bursts/{id}", WEB_READ, api_get_burst,
     .summary = "One burst", .reply_schema = "Burst"},
    {"GET", "/api/v1/bursts/{id}/waveform", WEB_READ, api_get_waveform,
     .summary = "The curves behind a burst's measurements", .reply_schema = "Waveform"},
    {"GET", "/api/v1/bursts/{id}/iq", WEB_READ, api_get_iq,
     .summary = "A burst's samples, as a SigMF archive", TYPES(API_SIGMF)},

    {"GET", "/api/v1/homers", WEB_READ, api_list_homers,
     PARAMETERS(SPAN, SITE, VERDICT,
        {"format", "string", "json (the default), or an export: csv or jsonl."}, PAGE),
     .summary = "The logged records of 121.5 MHz homers",
     .reply_schema = "HomerPage", TYPES(API_CSV, API_JSON_LINES)},

    {"GET", "/api/v1/beacons", WEB_READ, api_list_beacons, PARAMETERS(PAGE),
     .summary = "Who was heard, in the order of their last bursts", .reply_schema = "BeaconPage"},
    {"GET", "/api/v1/beacons/{hex_id}/report", WEB_READ, api_get_beacon_report,
     PARAMETERS(SPAN, SITE, RUN, REPORT),
     .summary = "A beacon's report", .reply_schema = "Report", TYPES(WEB_HTML, API_CSV, WEB_TEXT)},
    {"GET", "/api/v1/beacons/{hex_id}/trend", WEB_READ, api_get_beacon_trend,
     PARAMETERS(SPAN, SITE, RUN),
     .summary = "A beacon's figures over time", .reply_schema = "Trend"},

    {"GET", "/api/v1/incidents", WEB_READ, api_list_incidents,
     PARAMETERS(SPAN, {"kind", "string",
        "Any of gap, outage, long_carrier, stuck_carrier and alert, between commas."}, PAGE),
     .summary = "Gaps, outages, long carriers and alerts", .reply_schema = "IncidentPage"},
    {"GET", "/api/v1/events", WEB_READ, api_follow_events,
     PARAMETERS({"after", "string", "An event's id to resume from; Last-Event-ID wins over it."}),
     .summary = "Server-sent events named burst and incident", TYPES(WEB_EVENT_STREAM)},

    {"GET", "/api/v1/runs", WEB_READ, api_list_runs,
     .summary = "The test runs, newest first", .reply_schema = "Runs"},
    {"POST", "/api/v1/runs", WEB_CHANGE, api_start_run, .creates = true,
     .summary = "Start a test run", .body_schema = "NewRun", .reply_schema = "Run"},
    {"GET", "/api/v1/runs/{id}", WEB_READ, api_get_run,
     .summary = "One test run, with its marks", .reply_schema = "Run"},
    {"POST", "/api/v1/runs/{id}/marks", WEB_CHANGE, api_set_mark, .creates = true,
     .summary = "Set a mark in a test run", .body_schema = "NewMark", .reply_schema = "Mark"},
    {"POST", "/api/v1/runs/{id}/end", WEB_CHANGE, api_end_run,
     .summary = "End a test run", .body_schema = "RunEnd", .reply_schema = "Run"},
    {"GET", "/api/v1/runs/{id}/report", WEB_READ, api_get_run_report,
     PARAMETERS(BEACON, SITE, REPORT),
     .summary = "A test run's report",
     .reply_schema = "Report", TYPES(WEB_HTML, API_CSV, WEB_TEXT)},

    {"GET", "/api/v1/decode", WEB_READ, api_decode,
     PARAMETERS({"hex", "string", "Required: a message or a Hex ID, as `rx406 decode` takes it."}),
     .summary = "Read a message", .reply_schema = "Message"},
    {"POST", "/api/v1/encode", WEB_READ, api_encode,
     .summary = "Make a message from its fields; nothing is sent or changed",
     .body_schema = "MessageFields", .reply_schema = "Message"},
    {"GET", "/api/v1/protocols", WEB_READ, api_list_protocols,
     .summary = "The protocols that can be encoded, with their fields",
     .reply_schema = "Protocols"},
    {"GET", "/api/v1/quantities", WEB_READ, api_list_quantities,
     .summary = "What is measured, with units and limits", .reply_schema = "Quantities"},

    {"GET", "/api/v1/status", WEB_READ, api_get_status,
     .summary = "The state of the receiver, the log and the outputs", .reply_schema = "Status"},
    {"GET", "/api/v1/spectrum", WEB_READ, api_get_spectrum,
     PARAMETERS({"history_from_s", "integer", "Adds `history`, from this second of the stream."}),
     .summary = "The band's latest spectrum, and its channels", .reply_schema = "Spectrum"},
    {"GET", "/metrics", WEB_READ, api_get_metrics,
     .summary = "Prometheus metrics", TYPES(API_PROMETHEUS)},
    {"GET", "/healthz", WEB_ANYONE, api_get_health, .reports_health = true,
     .summary = "Whether bursts are being received and logged", .reply_schema = "Health"},
    {"GET", "/api/v1/openapi.json", WEB_READ, api_get_openapi,
     .summary = "This description", .reply_schema = "Description"},

    {"GET", "/api/v1/session", WEB_ANYONE, web_session_get,
     .summary = "What this client may do", .reply_schema = "Session"},
    {"POST", "/api/v1/session", WEB_ANYONE, web_session_start,
     .summary = "Sign in: trade the bearer token for a cookie", .reply_schema = "Session"},
    {"DELETE", "/api/v1/session", WEB_ANYONE, web_session_end,
     .summary = "Sign out", .reply_schema = "Session"},
    {0},
};
/* clang-format on */
