/* Keeps the latest fix from a port that is never waited for. */
#include "contrib/tx406/navigation.h"

#include <errno.h>
#include <fcntl.h>
#include <math.h>
#include <string.h>
#include <sys/stat.h>
#include <termios.h>
#include <unistd.h>

#include "rxd/base/diagnostics.h"

enum {
    POLL_BYTES = 65536, /* so that an input without end cannot hold up the samples */
};

static const struct {
    int baud;
    speed_t speed;
} SPEEDS[] = {{4800, B4800},   {9600, B9600},   {19200, B19200},
              {38400, B38400}, {57600, B57600}, {115200, B115200}};

static bool make_raw(int descriptor, const char *path, int baud, struct error *error)
{
    for (size_t i = 0; i < sizeof SPEEDS / sizeof *SPEEDS; i++) {
        if (SPEEDS[i].baud != baud)
            continue;
        struct termios mode;
        if (tcgetattr(descriptor, &mode) != 0)
            return fail(error, "cannot read the settings of %s: %s", path, strerror(errno));
        cfmakeraw(&mode);
        mode.c_cflag |= CLOCAL | CREAD;
        if (cfsetspeed(&mode, SPEEDS[i].speed) != 0 || tcsetattr(descriptor, TCSANOW, &mode) != 0)
            return fail(error, "cannot set %s to %d baud: %s", path, baud, strerror(errno));
        return true;
    }
    return fail(error, "--nmea-baud must be 4800, 9600, 19200, 38400, 57600 or 115200");
}

static bool prepare(int descriptor, const char *path, int baud, struct error *error)
{
    struct stat status;
    if (fstat(descriptor, &status) == 0 && S_ISDIR(status.st_mode))
        return fail(error, "--nmea: %s is a folder; give a serial port, a pipe or a file", path);
    return !isatty(descriptor) || make_raw(descriptor, path, baud, error);
}

bool navigation_open(struct navigation *navigation, const char *path, int baud, struct error *error)
{
    const char *name = strcmp(path, "-") == 0 ? "/dev/stdin" : path;
    int descriptor = open(name, O_RDONLY | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);
    if (descriptor < 0)
        return fail(error, "--nmea: cannot open %s: %s; %s", path, strerror(errno),
                    errno == EACCES ? "a serial port needs the group dialout" : "check its name");
    if (!prepare(descriptor, path, baud, error)) {
        close(descriptor);
        return false;
    }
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
