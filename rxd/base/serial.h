/* Serial ports. */
#pragma once

#include "rxd/base/error.h"

/* Opens a port, a pipe or a file so that it never waits. `access` is O_RDONLY or O_RDWR. A
 * terminal is set to 8N1 at `baud`, without flow control. Returns the descriptor, or -1. */
int serial_open(const char *path, int access, int baud, struct error *error);
