/* The route table, and its handlers file by file. */
#pragma once

#include "web/request.h"
#include "web/route.h"

#define API_CSV        "text/csv; charset=utf-8"
#define API_JSON_LINES "application/x-ndjson"
#define API_GEOJSON    "application/geo+json"
#define API_SIGMF      "application/x-tar"
#define API_PROMETHEUS "text/plain; version=0.0.4; charset=utf-8"

extern const struct web_route api_routes[];

/* bursts.c */
void api_list_bursts(struct web_request *request, void *context);

/* burst.c */
void api_list_homers(struct web_request *request, void *context);
void api_get_burst(struct web_request *request, void *context);
void api_get_waveform(struct web_request *request, void *context);
void api_get_iq(struct web_request *request, void *context);

/* beacons.c */
void api_list_beacons(struct web_request *request, void *context);

/* incidents.c */
void api_list_incidents(struct web_request *request, void *context);

/* events.c */
void api_follow_events(struct web_request *request, void *context);

/* reports.c */
void api_get_beacon_report(struct web_request *request, void *context);
void api_get_beacon_trend(struct web_request *request, void *context);
void api_get_run_report(struct web_request *request, void *context);

/* runs.c */
void api_list_runs(struct web_request *request, void *context);
void api_start_run(struct web_request *request, void *context);
void api_get_run(struct web_request *request, void *context);
void api_end_run(struct web_request *request, void *context);
void api_set_mark(struct web_request *request, void *context);

/* messages.c */
void api_decode(struct web_request *request, void *context);
void api_encode(struct web_request *request, void *context);
void api_list_protocols(struct web_request *request, void *context);

/* status.c */
void api_get_status(struct web_request *request, void *context);
void api_get_health(struct web_request *request, void *context);

/* spectrum.c */
void api_get_spectrum(struct web_request *request, void *context);

/* metrics.c */
void api_get_metrics(struct web_request *request, void *context);

/* description.c */
void api_list_quantities(struct web_request *request, void *context);
void api_get_openapi(struct web_request *request, void *context);
