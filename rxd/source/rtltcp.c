/*
 * An RTL-SDR behind rtl_tcp. The server sends "RTL0", its tuner type and its count of gains, then
 * endless cu8. A command is a byte and a value; numbers have 32 bits, big-endian. Nothing is
 * acknowledged.
 */
#include <arpa/inet.h>
#include <errno.h>
#include <limits.h>
#include <math.h>
#include <netdb.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

#include "rxd/base/number.h"
#include "rxd/source/radio.h"
#include "rxd/source/rtl2832.h"

/* The first samples were taken with the last client's settings. */
#define STALE_S 0.15

enum {
    DEFAULT_PORT = 1234,
    PATIENCE_S = 3, /* for the connection, and again for the greeting */
};

enum command {
    SET_CENTER = 1,
    SET_RATE = 2,
    SET_MANUAL_GAIN = 3,
    SET_GAIN = 4,
    SET_PPM = 5,
    SET_TEST_MODE = 7,
    SET_DIGITAL_AGC = 8,
};

struct address {
    char host[256];
    char port[8];
};

struct connection {
    int fd;
    char name[300]; /* for messages */
    size_t stale_bytes;
    size_t block_size;
    uint8_t block[];
};

static bool parse_address(const char *text, struct address *address, struct error *error)
{
    bool bracketed = *text == '[';
    const char *host = text + bracketed;
    size_t length = strcspn(host, bracketed ? "]" : ":");
    const char *rest = host + length + (host[length] == ']');
    int64_t port = DEFAULT_PORT;
    if (length >= sizeof address->host ||
        (*rest && (*rest != ':' || !parse_integer(rest + 1, &port, error))) || port < 1 ||
        port > UINT16_MAX || memchr(host, '/', length))
        return fail(error,
                    "\"%.100s\" is not an address; write rtltcp:HOST:PORT, such as "
                    "rtltcp:127.0.0.1:1234 or rtltcp:[::1]:1234",
                    text);
    (void)snprintf(address->host, sizeof address->host, "%.*s", length ? (int)length : INT_MAX,
                   length ? host : "127.0.0.1");
    (void)snprintf(address->port, sizeof address->port, "%u", (uint16_t)port);
    return true;
}

/* Returns the socket, or -1 and errno. The time limits also bound connect() and the greeting. */
static int connect_once(const struct addrinfo *candidate)
{
    struct timeval patience = {.tv_sec = PATIENCE_S};
    int fd = socket(candidate->ai_family, SOCK_STREAM | SOCK_CLOEXEC, 0);
    if (fd < 0)
        return -1;
    if (setsockopt(fd, SOL_SOCKET, SO_SNDTIMEO, &patience, sizeof patience) == 0 &&
        setsockopt(fd, SOL_SOCKET, SO_RCVTIMEO, &patience, sizeof patience) == 0 &&
        connect(fd, candidate->ai_addr, candidate->ai_addrlen) == 0)
        return fd;
    int failure = errno == EINPROGRESS ? ETIMEDOUT : errno;
    close(fd);
    errno = failure;
    return -1;
}

static bool connect_to(struct connection *connection, const struct address *address,
                       struct error *error)
{
    struct addrinfo hints = {.ai_socktype = SOCK_STREAM, .ai_flags = AI_NUMERICSERV};
    struct addrinfo *candidates;
    int result = getaddrinfo(address->host, address->port, &hints, &candidates);
    if (result != 0)
        return fail(error, "cannot find %s: %s; check the host's name", connection->name,
                    gai_strerror(result));
    for (const struct addrinfo *each = candidates; each && connection->fd < 0; each = each->ai_next)
        connection->fd = connect_once(each);
    if (connection->fd < 0)
        fail(error,
             "cannot connect to %s: %s; start rtl_tcp there, with -a ADDRESS if it is on "
             "another computer",
             connection->name, strerror(errno));
    freeaddrinfo(candidates);
    return connection->fd >= 0;
}

static bool read_greeting(const struct connection *connection, enum rtlsdr_tuner *tuner,
                          struct error *error)
{
    uint32_t greeting[3];
    if (recv(connection->fd, greeting, sizeof greeting, MSG_WAITALL) != sizeof greeting)
        return fail(error,
                    "%s sends no greeting, so it is probably busy with another client; "
                    "stop that one",
                    connection->name);
    if (memcmp(greeting, "RTL0", 4) != 0)
        return fail(error, "%s answers, but not as rtl_tcp does; check the port", connection->name);
    *tuner = (enum rtlsdr_tuner)ntohl(greeting[1]);
    return *tuner != RTLSDR_TUNER_UNKNOWN ||
           fail(error, "%s found no tuner in its dongle; replug that and restart rtl_tcp",
                connection->name);
}

static bool send_settings(const struct connection *connection, const struct stream *stream,
                          double gain_db, struct error *error)
{
    const struct {
        enum command command;
        long long value;
    } settings[] = {
        {SET_RATE, llround(stream->rate_hz)},
        {SET_CENTER, llround(stream->center_hz)},
        {SET_PPM, 0},
        {SET_TEST_MODE, 0},
        {SET_DIGITAL_AGC, 0},
        {SET_MANUAL_GAIN, 1},
        {SET_GAIN, llround(10 * gain_db)},
    };
    uint8_t bytes[sizeof settings / sizeof *settings][5];
    for (size_t i = 0; i < sizeof settings / sizeof *settings; i++) {
        uint32_t value = htonl((uint32_t)settings[i].value);
        bytes[i][0] = (uint8_t)settings[i].command;
        memcpy(&bytes[i][1], &value, sizeof value);
    }
    return send(connection->fd, bytes, sizeof bytes, MSG_NOSIGNAL) == sizeof bytes ||
           fail(error, "%s hung up at once; check that it still has its dongle", connection->name);
}

static void close_connection(void *device)
{
    struct connection *connection = device;
    if (connection->fd >= 0)
        close(connection->fd);
    free(connection);
}

static void *open_connection(const char *argument, const struct source_config *config,
                             struct notes notes, struct stream *stream, struct error *error)
{
    struct address address;
    if (!parse_address(argument, &address, error))
        return NULL;
    struct connection *connection = malloc(sizeof *connection + capture_block_size(stream));
    if (!connection) {
        fail(error, "out of memory");
        return NULL;
    }
    *connection = (struct connection){.fd = -1,
                                      .stale_bytes = (size_t)(STALE_S * stream->rate_hz) *
                                                     sample_size(SAMPLES_CU8),
                                      .block_size = capture_block_size(stream)};
    (void)snprintf(connection->name, sizeof connection->name, "rtl_tcp at %s port %s", address.host,
                   address.port);
    enum rtlsdr_tuner tuner = RTLSDR_TUNER_UNKNOWN;
    double gain_db = isnan(config->gain_db) ? RTL2832_DEFAULT_GAIN_DB : config->gain_db;
    if (!connect_to(connection, &address, error) || !read_greeting(connection, &tuner, error) ||
        !send_settings(connection, stream, gain_db, error)) {
        close_connection(connection);
        return NULL;
    }
    note(notes, "%s with %s tuner: asked for %.10g MHz, %.10g S/s, gain %.1f dB", connection->name,
         rtl2832_tuner_name(tuner), stream->center_hz / 1e6, stream->rate_hz, gain_db);
    rtl2832_correct(stream, tuner, notes);
    return connection;
}

/* Delivers the whole samples, and returns how many bytes are left over. */
static size_t deliver(struct connection *connection, struct capture *capture, size_t filled)
{
    size_t whole = filled - filled % sample_size(SAMPLES_CU8);
    size_t stale = whole < connection->stale_bytes ? whole : connection->stale_bytes;
    connection->stale_bytes -= stale;
    capture_deliver(capture, connection->block + stale, whole - stale, false);
    memmove(connection->block, connection->block + whole, filled - whole);
    return filled - whole;
}

static void run_connection(void *device, struct capture *capture, struct error *error)
{
    struct connection *connection = device;
    size_t filled = 0;
    bool connected = true;
    while (connected && !capture_must_stop(capture)) {
        struct pollfd wanted = {.fd = connection->fd, .events = POLLIN};
        ssize_t got = 0;
        if (poll(&wanted, 1, SOURCE_WAIT_MS) > 0) {
            got = recv(connection->fd, connection->block + filled, connection->block_size - filled,
                       0);
            connected = got > 0 || (got < 0 && (errno == EINTR || errno == EAGAIN));
        }
        filled += got > 0 ? (size_t)got : 0;
        if (got <= 0 || filled == connection->block_size)
            filled = deliver(connection, capture, filled);
    }
    fail(error, "%s closed the connection; check that it is running and has its dongle",
         connection->name);
}

static const struct radio_kind kind = {.format = SAMPLES_CU8,
                                       .smallest_loss_s = 0.25, /* a network's delays are long */
                                       .open = open_connection,
                                       .run = run_connection,
                                       .close = close_connection};

static bool check(const char *argument, const struct source_config *config, struct error *error)
{
    struct address address;
    return parse_address(argument, &address, error) && rtl2832_check(config, error);
}

static void *open_source(const char *argument, const struct source_config *config,
                         struct notes notes, struct stream *stream, struct error *error)
{
    return radio_open(&kind, argument, config, notes, stream, error);
}

const struct source_driver rtltcp_driver = {.name = "rtltcp",
                                            .open = open_source,
                                            .read = radio_read,
                                            .close = radio_close,
                                            .check = check};
