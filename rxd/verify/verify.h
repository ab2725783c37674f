/* Carries out a plan. */
#pragma once

#include "rxd/verify/listener.h"
#include "rxd/verify/outcome.h"

/*
 * Listens until the plan is met, its time is up, the source ends or a signal comes, and fills
 * `outcome`. Of `setup` it needs only where to listen.
 */
void verify(const struct plan *plan, struct listener_setup setup, struct outcome *outcome);
