/* Who may do what. */
#include "web/access.h"

#include <arpa/inet.h>
#include <gnutls/crypto.h>
#include <gnutls/gnutls.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    SHA256_SIZE = 32,
    HOST_SIZE = 256,
};

static bool is_listed(const char *list, const char *name)
{
    while (*list) {
        size_t length = strcspn(list, ", ");
        if (length > 0 && length == strlen(name) && strncasecmp(list, name, length) == 0)
            return true;
        list += length + strspn(list + length, ", ");
    }
    return false;
}

static bool is_loopback_name(const char *name)
{
    struct in_addr ipv4;
    if (inet_pton(AF_INET, name, &ipv4) == 1)
        return ntohl(ipv4.s_addr) >> IN_CLASSA_NSHIFT == IN_LOOPBACKNET;
    return is_listed("localhost localhost. [::1]", name);
}

bool access_host_is_ours(const struct access_policy *policy, const char *host)
{
    /* Every browser sends a Host. On a network we do not know our names unless we are told. */
    if (!host || (!policy->loopback && !*policy->hosts))
        return true;
    char name[HOST_SIZE];
    if (snprintf(name, sizeof name, "%s", host) >= (int)sizeof name)
        return false;
    /* Any port will do, since a tunnel changes it. */
    char *colon = strrchr(name, ':');
    if (colon && !colon[1 + strspn(colon + 1, "0123456789")])
        *colon = '\0';
    return is_loopback_name(name) || is_listed(policy->hosts, name);
}

bool access_is_cross_site(const struct access_headers *headers)
{
    if (headers->fetch_site && strcmp(headers->fetch_site, "same-origin") != 0)
        return true;
    /* A browser's own word is better than comparing names, which a proxy may have rewritten. */
    if (headers->fetch_site || !headers->origin)
        return false;
    const char *separator = strstr(headers->origin, "://");
    return !separator || !headers->host || strcasecmp(separator + 3, headers->host) != 0;
}

static bool sign(const char *token, const char *text, uint8_t signature[SHA256_SIZE])
{
    return gnutls_hmac_fast(GNUTLS_MAC_SHA256, token, strlen(token), text, strlen(text),
                            signature) == 0;
}

/* Compares signatures, so that the time taken tells nothing of the secret, not even its length. */
static bool same_secret(const char *token, const char *given, const char *secret)
{
    uint8_t left[SHA256_SIZE];
    uint8_t right[SHA256_SIZE];
    return sign(token, given, left) && sign(token, secret, right) &&
           gnutls_memcmp(left, right, SHA256_SIZE) == 0;
}

bool access_make_session(const char *token, time_t end, char session[ACCESS_SESSION_SIZE])
{
    char *out = session + snprintf(session, ACCESS_SESSION_SIZE, "%lld.", (long long)end);
    uint8_t signature[SHA256_SIZE];
    if (!sign(token, session, signature))
        return false;
    for (int i = 0; i < SHA256_SIZE; i++)
        out += snprintf(out, 3, "%02x", signature[i]);
    return true;
}

static bool session_is_good(const char *token, const char *session, time_t now)
{
    time_t end = (time_t)strtoll(session, NULL, 10);
    char expected[ACCESS_SESSION_SIZE];
    return end > now && access_make_session(token, end, expected) &&
           same_secret(token, session, expected);
}

enum access_credential access_credential(const struct access_policy *policy,
                                         const struct access_headers *headers, time_t now)
{
    static const char scheme[] = "Bearer ";
    const char *token = policy->token;
    if (!*token)
        return ACCESS_NONE;
    const char *given = headers->authorization;
    if (given && strncasecmp(given, scheme, strlen(scheme)) == 0) {
        given += strlen(scheme);
        given += strspn(given, " ");
        return same_secret(token, given, token) ? ACCESS_TOKEN : ACCESS_WRONG_TOKEN;
    }
    if (headers->session && session_is_good(token, headers->session, now))
        return ACCESS_SESSION;
    return ACCESS_NONE;
}

enum web_permission access_permission(const struct access_policy *policy,
                                      enum access_credential credential)
{
    if (credential == ACCESS_WRONG_TOKEN)
        return WEB_ANYONE;
    if (credential != ACCESS_NONE)
        return WEB_CHANGE;
    if (policy->anonymous_read)
        return WEB_READ;
    return policy->loopback && !*policy->token ? WEB_CHANGE : WEB_ANYONE;
}
