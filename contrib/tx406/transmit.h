/* One run of the transmitter, from the checks before it to the last sample. */
#pragma once

#include "contrib/tx406/config.h"
#include "rxd/base/error.h"

/* Nothing is opened until every check has passed. A run that a signal ends has not failed. */
bool transmit(const struct config *config, struct error *error);
