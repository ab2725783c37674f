/* The options of tx406, as tables. Each fills a `struct config`. */
#pragma once

#include "rxd/base/options.h"

extern const struct option_group message_options;
extern const struct option_group timing_options;
extern const struct option_group stream_options;
extern const struct option_group radio_options;
extern const struct option_group gen1_options;
extern const struct option_group gen2_options;
extern const struct option_group homer_options;
extern const struct option_group fault_options;
