/*
 * The chunk in which SDR programs keep a WAV's centre and time. Binary, it holds:
 *    0  start: year, month, weekday, day, hour, minute, second, millisecond, 16 bits each
 *   16  stop, the same
 *   32  centre in Hz, 32 bits
 *   36  converter rate, 32 bits
 * SDR Console writes XML in UTF-16LE instead.
 */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "rxd/recording/headers.h"

#define ORIGIN "the WAV header"

#define MAX_UNIX_TIME_S 1e10

enum {
    BINARY_SIZE = 40,
    MAX_XML_SIZE = 8192,
};

static void read_binary(const uint8_t *chunk, struct layout *layout)
{
    int fields[8];
    for (size_t i = 0; i < 8; i++)
        fields[i] = (int)little_endian(chunk + 2 * i, 2);
    struct civil_time start = {fields[0], fields[1], fields[3], fields[4], fields[5], fields[6]};
    /* ka9q writes UTC and no converter rate; SDRangel writes local time and a rate. */
    bool is_local = little_endian(chunk + 36, 4) != 0;
    layout_offer_start(layout, start, fields[7], is_local, ORIGIN);
    fact_offer(&layout->center_hz, (double)little_endian(chunk + 32, 4), ORIGIN);
}

static double attribute(const char *xml, const char *name)
{
    const char *at = strcasestr(xml, name);
    if (!at)
        return NAN;
    at += strlen(name);
    return strtod(at + strspn(at, " =\"'"), NULL);
}

static void read_xml(const uint8_t *chunk, size_t size, struct layout *layout)
{
    /* The attributes are ASCII, so dropping the zeros is decoding enough. */
    char xml[MAX_XML_SIZE];
    size_t length = 0;
    for (size_t i = 0; i < size && length < sizeof xml - 1; i++)
        if (chunk[i])
            xml[length++] = (char)chunk[i];
    xml[length] = '\0';

    fact_offer(&layout->center_hz, attribute(xml, "RadioCenterFreq"), ORIGIN);
    double start_s = attribute(xml, "UTCSeconds"); /* (unconfirmed) */
    if (start_s > 0 && start_s < MAX_UNIX_TIME_S) {
        layout->start_us = llround(start_s * 1e6);
        layout->start_origin = ORIGIN;
    }
}

void auxi_read(const uint8_t *chunk, size_t size, struct layout *layout)
{
    if (size < BINARY_SIZE)
        return;
    /* No year starts with these bytes. */
    if (memcmp(chunk, "<\0", 2) == 0 || memcmp(chunk, "\xFF\xFE", 2) == 0 ||
        memcmp(chunk, "<?", 2) == 0)
        read_xml(chunk, size, layout);
    else
        read_binary(chunk, layout);
}
