/* The address that the server listens on. We open the socket ourselves to learn why it fails. */
#include "web/address.h"

#include <errno.h>
#include <netdb.h>
#include <netinet/in.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static bool is_port(const char *text)
{
    size_t digits = strspn(text, "0123456789");
    return digits > 0 && !text[digits] && strtol(text, NULL, 10) <= UINT16_MAX;
}

static bool split(const char *text, char host[NI_MAXHOST], const char **port)
{
    const char *colon = strrchr(text, ':');
    if (!colon || colon == text)
        return false;
    int length = (int)(colon - text);
    if (text[0] == '[' && colon[-1] == ']')
        (void)snprintf(host, NI_MAXHOST, "%.*s", length - 2, text + 1);
    else if (strchr(text, ':') == colon)
        (void)snprintf(host, NI_MAXHOST, "%.*s", length, text);
    else
        return false;
    *port = colon + 1;
    return is_port(*port);
}

/* A name such as localhost may have both kinds of address, and more clients reach the IPv4 one. */
static const struct addrinfo *prefer_ipv4(const struct addrinfo *found)
{
    for (const struct addrinfo *one = found; one; one = one->ai_next)
        if (one->ai_family == AF_INET)
            return one;
    return found;
}

bool address_read(struct address *address, const char *text, struct web_problem *problem)
{
    char host[NI_MAXHOST];
    const char *port = NULL;
    if (!split(text, host, &port))
        return web_fail(problem,
                        "cannot listen on '%s': give HOST:PORT with a port of 0 to 65535, such as "
                        "127.0.0.1:8406 or [::1]:8406",
                        text);
    const struct addrinfo hints = {.ai_socktype = SOCK_STREAM, .ai_flags = AI_NUMERICSERV};
    struct addrinfo *found = NULL;
    int result = getaddrinfo(host, port, &hints, &found);
    if (result != 0)
        return web_fail(problem, "cannot listen on '%s': %s; give an address of this computer",
                        text, gai_strerror(result));
    const struct addrinfo *chosen = prefer_ipv4(found);
    *address = (struct address){.length = chosen->ai_addrlen};
    memcpy(&address->socket, chosen->ai_addr, chosen->ai_addrlen);
    freeaddrinfo(found);
    return true;
}

static const char *cure_for(int cause)
{
    switch (cause) {
    case EADDRINUSE:
        return "stop the program that has the port, or choose another";
    case EACCES:
        return "choose a port above 1023";
    default:
        return "give an address of this computer";
    }
}

int address_listen(struct address *address, struct web_problem *problem)
{
    struct sockaddr *name = (struct sockaddr *)&address->socket;
    const int on = 1;
    int listener = socket(name->sa_family, SOCK_STREAM | SOCK_CLOEXEC | SOCK_NONBLOCK, 0);
    if (listener >= 0 && setsockopt(listener, SOL_SOCKET, SO_REUSEADDR, &on, sizeof on) == 0 &&
        bind(listener, name, address->length) == 0 && listen(listener, SOMAXCONN) == 0 &&
        getsockname(listener, name, &address->length) == 0)
        return listener;

    int cause = errno;
    if (listener >= 0)
        close(listener);
    char text[ADDRESS_TEXT_SIZE];
    address_format(address, text);
    web_fail(problem, "cannot listen on %s: %s; %s", text, strerror(cause), cure_for(cause));
    return -1;
}

bool address_is_loopback(const struct address *address)
{
    if (address->socket.ss_family == AF_INET6)
        return IN6_IS_ADDR_LOOPBACK(&((const struct sockaddr_in6 *)&address->socket)->sin6_addr);
    const struct sockaddr_in *ipv4 = (const struct sockaddr_in *)&address->socket;
    return ntohl(ipv4->sin_addr.s_addr) >> IN_CLASSA_NSHIFT == IN_LOOPBACKNET;
}

int address_port(const struct address *address)
{
    if (address->socket.ss_family == AF_INET6)
        return ntohs(((const struct sockaddr_in6 *)&address->socket)->sin6_port);
    return ntohs(((const struct sockaddr_in *)&address->socket)->sin_port);
}

void address_format(const struct address *address, char text[ADDRESS_TEXT_SIZE])
{
    char host[64] = "?";
    (void)getnameinfo((const struct sockaddr *)&address->socket, address->length, host, sizeof host,
                      NULL, 0, NI_NUMERICHOST);
    (void)snprintf(text, ADDRESS_TEXT_SIZE,
                   address->socket.ss_family == AF_INET6 ? "[%s]:%d" : "%s:%d", host,
                   address_port(address));
}
