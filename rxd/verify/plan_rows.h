/* The keys of a step of the navigation script. The plan's own are plan_options, in plan.h. */
#pragma once

#include "rxd/base/options.h"

extern const struct option_group step_options;
