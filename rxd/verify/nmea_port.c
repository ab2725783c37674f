/* Writes NMEA 0183 without ever waiting, so that reception is not held up. */
#include "rxd/verify/nmea_port.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "decoder/nmea.h"
#include "rxd/base/serial.h"
#include "rxd/base/utc.h"

#define SENTENCE_PERIOD_S 1.0

bool nmea_port_open(struct nmea_port *port, const char *path, int baud, struct error *error)
{
    struct stat status;
    if (stat(path, &status) == 0 && !S_ISCHR(status.st_mode) && !S_ISFIFO(status.st_mode))
        return fail(error, "--nmea: %s is not a serial port; give one such as /dev/ttyUSB0", path);
    /* For reading too, so that a named pipe opens before its reader has. */
    *port = (struct nmea_port){.descriptor = serial_open(path, O_RDWR, baud, error), .path = path};
    return port->descriptor >= 0 || fail_at(error, "--nmea");
}

void nmea_port_close(struct nmea_port *port)
{
    close(port->descriptor);
}

bool nmea_port_feed(struct nmea_port *port, const struct place *place, struct error *error)
{
    if (monotonic_s() < port->due_s)
        return true;
    port->due_s = monotonic_s() + SENTENCE_PERIOD_S;

    struct tm utc = {0};
    (void)gmtime_r(&(time_t){utc_now() / US_PER_SECOND}, &utc);
    const struct nmea_fix fix = {.valid = place->is_fix, .position = place->position};
    char text[2 * NMEA_SENTENCE_SIZE];
    size_t length = nmea_write_gga(&fix, &utc, text);
    length += nmea_write_rmc(&fix, &utc, text + length);
    ssize_t written = write(port->descriptor, text, length);
    if (written == (ssize_t)length)
        return true;
    return fail(error, "cannot write to %s: %s; check the cable and --nmea", port->path,
                written >= 0 || errno == EAGAIN ? "nothing takes the sentences" : strerror(errno));
}
