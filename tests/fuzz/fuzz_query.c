/* What a client sends to the daemon before any handler: the target, and the headers that we read.
 */
#include <assert.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#include "rxd/api/event_id.h"
#include "rxd/base/utc.h"
#include "rxd/judge/run.h"
#include "rxd/log/page.h"
#include "web/access.h"
#include "web/query.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static void read_value(const char *value)
{
    struct error error;
    int64_t time_us = 0;
    struct log_cursor cursor;
    struct log_ends place;
    char hex_id[RUN_HEX_ID_SIZE];
    assert(!strpbrk(value, "\r\n"));
    (void)utc_parse(value, &time_us, &error);
    (void)log_cursor_parse(value, &cursor);
    (void)event_id_parse(value, &place);
    (void)hex_id_parse(value, hex_id, &error);
}

static void read_target(const char *target)
{
    static const struct web_parameter known[] = {{.name = "from"}, {.name = "cursor"}, {0}};
    static const struct web_route routes[] = {{.method = "GET", .path = "/a/{id}/b"}, {0}};
    struct query query;
    struct web_problem problem;
    if (!query_read(&query, target, &problem))
        return;
    struct route_match match = route_find(routes, "GET", query.path);
    assert(match.subject_length <= strlen(match.subject));
    (void)query_check(&query, known, &problem);
    for (int i = 0; i < query.count; i++)
        read_value(query.items[i].value);
}

static void read_headers(const char *text)
{
    const struct access_policy policy = {.loopback = true, .token = "\x01 unguessed", .hosts = "a"};
    const struct access_headers headers = {
        .host = text, .origin = text, .authorization = text, .session = text};
    (void)access_host_is_ours(&policy, text);
    (void)access_is_cross_site(&headers);
    assert(access_permission(&policy, access_credential(&policy, &headers, 0)) == WEB_ANYONE);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    char *text = strndup((const char *)data, size);
    if (text) {
        read_target(text);
        read_headers(text);
    }
    free(text);
    return 0;
}
