/* Ends the program on any signal, and never with the radio keyed. */
#pragma once

#include "rxd/base/error.h"

/* From now on a signal asks for a stop. If none follows in a few seconds, the program is ended. */
bool stop_catch_signals(struct error *error);
bool stop_is_requested(void);
bool stop_is_for_lost_reader(void);

/*
 * Until stop_forget_radio(), a crash, a request to suspend, or a few seconds without a call to
 * stop_feed_watchdog() also end the program. If the orderly way fails, `unkey` is called first.
 */
bool stop_watch_radio(void (*unkey)(void *radio), void *radio, struct error *error);
void stop_feed_watchdog(void);
void stop_forget_radio(void);
