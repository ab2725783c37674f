/* Lets a command wind up and say what it found when it is told to stop. */
#pragma once

#include "rxd/base/error.h"

/* Catches SIGINT, SIGTERM and SIGHUP, once each, and ignores SIGPIPE. SIGALRM only ends a wait. */
bool interrupt_catch(struct error *error);

bool interrupt_has_come(void);
