/* Keeps the latest fix from a port that is never waited for. */
#include "contrib/tx406/navigation.h"

#include <errno.h>
#include <fcntl.h>
#include <math.h>
#include <string.h>
#include <unistd.h>

#include "rxd/base/diagnostics.h"
#include "rxd/base/serial.h"

enum {
    POLL_BYTES = 65536, /* so that an input without end cannot hold up the samples */
};

bool navigation_open(struct navigation *navigation, const char *path, int baud, struct error *error)
{
    const char *name = strcmp(path, "-") == 0 ? "/dev/stdin" : path;
    int descriptor = serial_open(name, O_RDONLY, baud, error);
    if (descriptor < 0)
        return fail_at(error, "--nmea");
    *navigation =
        (struct navigation){.descriptor = descriptor, .path = path, .fix.altitude_m = NAN};
    return true;
}

void navigation_close(struct navigation *navigation)
{
    if (navigation->descriptor >= 0)
        close(navigation->descriptor);
    navigation->descriptor = -1;
}

static void take(struct navigation *navigation, char byte, double time_s)
{
    struct nmea_fix fix;
    enum nmea_event event = nmea_read(&navigation->reader, byte, &fix);
    if (event == NMEA_DAMAGED && !navigation->told_of_damage) {
        say_warning("ignoring damaged sentences from %s; each needs a right checksum, so check "
                    "the sender and --nmea-baud",
                    navigation->path);
        navigation->told_of_damage = true;
    }
    if ((event != NMEA_GGA && event != NMEA_RMC) || !fix.valid)
        return;
    if (event == NMEA_RMC)
        fix.altitude_m = navigation->fix.altitude_m;
    navigation->fix = fix;
    navigation->fix_time_s = time_s;
}

void navigation_poll(struct navigation *navigation, double time_s)
{
    if (navigation->descriptor < 0)
        return;
    char bytes[POLL_BYTES];
    ssize_t count = read(navigation->descriptor, bytes, sizeof bytes);
    if (count < 0 && errno != EAGAIN && errno != EINTR) {
        say_warning("cannot read %s any more: %s; keeping the last position", navigation->path,
                    strerror(errno));
        navigation_close(navigation);
    }
    for (ssize_t i = 0; i < count; i++)
        take(navigation, bytes[i], time_s);
}
