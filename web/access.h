/* Who may do what. Pure functions of a request's headers. */
#pragma once

#include <stdbool.h>
#include <time.h>

#include "web/route.h"

enum {
    ACCESS_SESSION_SIZE = 96,
    ACCESS_SESSION_LIFE_S = 30 * 24 * 3600,
};

struct access_policy {
    bool loopback;       /* the server listens on loopback alone */
    const char *token;   /* "" if there is none */
    bool anonymous_read; /* reading needs no token */
    const char *hosts;   /* more names for the Host header, between commas or spaces */
};

/* Each is NULL if it was not sent. */
struct access_headers {
    const char *host;
    const char *origin;
    const char *fetch_site; /* Sec-Fetch-Site */
    const char *authorization;
    const char *session; /* our cookie's value */
};

enum access_credential {
    ACCESS_NONE,
    ACCESS_WRONG_TOKEN,
    ACCESS_SESSION,
    ACCESS_TOKEN,
};

/* False for a name that another site may have pointed at us to get round the same-origin rule. */
bool access_host_is_ours(const struct access_policy *policy, const char *host);

/* True if a browser sent the request for a page that is not ours. */
bool access_is_cross_site(const struct access_headers *headers);

enum access_credential access_credential(const struct access_policy *policy,
                                         const struct access_headers *headers, time_t now);

enum web_permission access_permission(const struct access_policy *policy,
                                      enum access_credential credential);

/* A session is its own end time, signed with the token: it outlives a restart, not a new token. */
bool access_make_session(const char *token, time_t end, char session[ACCESS_SESSION_SIZE]);
