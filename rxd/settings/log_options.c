/* The options and settings of the burst log. */
#include "rxd/settings/settings.h"

static const struct option_row rows[] = {
    {.name = "db",
     .key = "log.file",
     .type = OPTION_PATH,
     OPTION_FIELD(struct log_config, path),
     .preset = "rx406.db",
     .argument = "FILE",
     .help = "the burst log"},
    {.key = "log.evidence_mb",
     .type = OPTION_NUMBER,
     OPTION_FIELD(struct log_config, evidence_mb),
     .min = 0,
     .max = 1e7,
     .preset = "256",
     .help = "megabytes of traces and samples to keep, the oldest being dropped first"},
    {.key = "log.keep_days",
     .type = OPTION_NUMBER,
     OPTION_FIELD(struct log_config, keep_days),
     .min = 0,
     .max = 36500,
     .preset = "0",
     .help = "drop records this many days after they were logged; 0 keeps them for good"},
    {0},
};

const struct option_group log_options = {.title = "Log", .rows = rows};
