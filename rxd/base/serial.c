/* Opens a serial port, and makes it pass bytes unchanged. */
#include "rxd/base/serial.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/stat.h>
#include <termios.h>
#include <unistd.h>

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
        mode.c_cflag &= ~(tcflag_t)(CRTSCTS | CSTOPB);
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
        return fail(error, "%s is a folder; give a serial port, a pipe or a file", path);
    return !isatty(descriptor) || make_raw(descriptor, path, baud, error);
}

int serial_open(const char *path, int access, int baud, struct error *error)
{
    int descriptor = open(path, access | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);
    if (descriptor < 0) {
        fail(error, "cannot open %s: %s; %s", path, strerror(errno),
             errno == EACCES ? "a serial port needs the group dialout" : "check its name");
        return -1;
    }
    if (prepare(descriptor, path, baud, error))
        return descriptor;
    close(descriptor);
    return -1;
}
